"""The TextMate grammars, run by VS Code's own tokeniser with its C and C++ grammars."""

import json
from functools import cache

import pytest

from support.tools import ROOT, run, tool

YACC = """%{
template <class T> struct A {
%}
%token <n> NUM
%%
sum: NUM { if (x) { $$ = "}"; } y = $1 } /* why */
   | sum '{' ;
later: ;
%%
namespace n {}
"""
LEX = """%option noyywrap
DIGIT [0-9]
%%
<S>{
  "a b"{DIGIT} { while (1) {
    return '}'; } }
}
[ {]+  break;
%%
class C;
"""


@cache
def scopes_of(language, text):
    """The scopes of each word, where it first occurs."""
    tokens = json.loads(run(tool("node"), ROOT / "tests/node/scopes.mjs", f"source.{language}", input=text).stdout)
    return dict(reversed(tokens))


@pytest.mark.parametrize(
    ("language", "text", "wanted"),
    [
        ("yacc", YACC, {"template": "embedded.block.cpp", "%token": "keyword", "<n>": "type", "if": "block.c keyword"}),
        ("yacc", YACC, {"$1": "variable.language", "'{'": "string", "later": "function", "namespace": "block.cpp"}),
        ("lex", LEX, {"DIGIT": "function", '"a b"': "string", "{DIGIT}": "function", "while": "keyword.control"}),
        ("lex", LEX, {"<S>": "namespace", "[ {]": "regexp", "break": "keyword.control", "class": "block.cpp"}),
        (
            "bnf",
            "E' → + T E' | ε # the tail",
            {"E'": "function", "→": "operator", "ε": "constant", "# the tail": "comment"},
        ),
        ("ebnf", 'a b = "x" ; (* why *)', {"a b": "function", '"x"': "string", "why": "comment"}),
        (
            "lexspec",
            "NUM = [0-9]+ '#' -> skip",
            {"NUM": "function", "[0-9]": "regexp", "'#'": "string", "-> skip": "keyword"},
        ),
        ("antlr", "e : l=ID {'}'} # Name ;", {"e": "function", "l": "parameter", "'}'": "embedded", "# Name": "tag"}),
        ("lark", "?e: /a#/ N -> x // why", {"e": "function", "/a#/": "regexp", "N": "enummember", "// why": "comment"}),
    ],
)
def test_scopes(language, text, wanted):
    scopes = scopes_of(language, text)
    assert {word: part if part in scopes.get(word, "") else scopes.get(word) for word, part in wanted.items()} == wanted
