"""Intercepted tokens, unended comments, endless `<<EOF>>` rules and a scanner's own numbers, on the real tools."""

import re

import pytest
from lark import Lark, UnexpectedInput

from grammar_core.project.running import run_text
from support.antlr_runs import Trial, interpreted
from support.bison import bison
from support.c_builds import built_pair
from support.screens import document, fixed
from support.tools import run

PARSER = """%{
int yylex(void);
void yyerror(const char *message) {}
%}
%token NUM DIGIT
%%
list: NUM | list NUM ;
%%
int main(void) { return yyparse(); }
"""
HEAD = '%option noyywrap\n%{\n#include "s.tab.h"\n%}\n%%\n'
BESIDE = {"s.y": PARSER}


def notes(code, text, name, **settings):
    return document(text, name, **settings).reporter.with_codes(code)


def rejected(note):
    return re.search(r"`([^`]*)` is rejected", note.message)[1].replace("\\n", "\n")


def by_antlr(folder, text, *grammars):
    (folder / "in").write_text(text, "utf-8")
    for number, grammar in enumerate(grammars):
        (folder / str(number)).mkdir()
        (folder / str(number) / "G.g4").write_text(grammar, "utf-8")
    trials = [Trial(None, folder / str(number) / "G.g4", "s", [folder / "in"]) for number in range(len(grammars))]
    return [runs[0].verdict == "accepted" for runs in interpreted(trials)]


def status(folder, scanner, text):
    return run(built_pair(PARSER, scanner, folder, name="s"), input=text, check=False).returncode


@pytest.mark.parametrize(
    ("rules", "code", "fix"),
    [
        ("D : [0-9] ;\nT : D+ ;", "intercepted-token", "stop-intercepting"),
        ("LOW : [a-z] ;\nLETTER : LOW | [A-Z] ;\nT : LETTER+ ;", "intercepted-token", "stop-intercepting"),
        ("WORD : [a-z_]+ ;\nT : [a-z0-9]+ ;", "intercepted-token", "stop-intercepting"),
        ("T : [a-z]+ ;\nC : '//' .*? '\\n' -> channel(HIDDEN) ;", "unended-comment", "stop-skipping"),
    ],
)
def test_antlr(rules, code, fix, tmp_path):
    text = f"grammar G;\ns : T+ EOF ;\n{rules}\nS : [ \\r\\n] -> skip ;\n"
    note = notes(code, text, "G.g4")[0]
    assert by_antlr(tmp_path, rejected(note), text, fixed(fix, text, "G.g4")) == [False, True]


def test_a_parser_grammar_is_told_of_its_lexer():
    text = "parser grammar P;\noptions { tokenVocab = L; }\ns : T EOF ;\n"
    (note,) = notes("intercepted-token", text, "P.g4", beside={"L.g4": "lexer grammar L;\nD : [0-9] ;\nT : D+ ;\n"})
    assert text[slice(*note.place)] == "T" and rejected(note) == "1" and not note.cause.repairs


def test_a_number_in_a_parser_rule(tmp_path):
    text = "grammar G;\ns : ('v' '1' | 'n' T) EOF ;\nT : [0-9]+ ;\nS : ' ' -> skip ;\n"
    (note,) = notes("intercepted-token", text, "G.g4")
    assert by_antlr(tmp_path, rejected(note), text, text.replace("'1'", "T")) == [False, True]


@pytest.mark.parametrize(
    "rules",
    [
        "s : T EOF ;\nfragment D : [0-9] ;\nT : D+ ;",
        "s : T EOF ;\nT : D+ ;\nD : [0-9] ;",
        "s : (T | D) EOF ;\nD : [0-9] ;\nT : D+ ;",
        "s : (T | '1') EOF ;\nT : [0-9]+ ;",
        "s : T EOF ;\nGOTO : [gG] [oO] ;\nT : [a-zA-Z]+ ;",
        "s : T EOF ;\nBAD_NAME : [0-9]+ ;\nT : [a-z0-9]+ ;",
        "s : T EOF ;\nT : [a-z]+ ;\nC : '#' ~[\\n]* ('\\n' | EOF) -> skip ;",
        "s : T EOF ;\nT : [a-z]+ ;\nC : '#' ~[\\n]* '\\n'? -> skip ;",
    ],
)
def test_what_is_meant_gets_no_note(rules):
    assert not document(f"grammar G;\n{rules}\n", "G.g4").reporter.with_codes("intercepted-token", "unended-comment")


@pytest.mark.parametrize(
    ("rule", "code", "fix"),
    [
        ("[0-9a-f] return DIGIT;", "intercepted-token", "stop-intercepting"),
        ('"//".*\\n ;', "unended-comment", "stop-skipping"),
        ("#.*$ ;", "unended-comment", "stop-skipping"),
    ],
)
def test_flex_with_bison(rule, code, fix, tmp_path):
    text = f"{HEAD}{rule}\n[0-9]+ return NUM;\n[ \\n] ;\n. return *yytext;\n"
    (note,) = notes(code, text, "s.l", beside=BESIDE)
    assert status(tmp_path, text, rejected(note)) == 1
    assert status(tmp_path, fixed(fix, text, "s.l", beside=BESIDE), rejected(note)) == 0


def test_a_rule_that_could_not_match_lower_down_is_not_moved(tmp_path):
    text = f"{HEAD}[0-9] return DIGIT;\n[0-9]+ return NUM;\n"
    (note,) = notes("intercepted-token", text, "s.l", beside=BESIDE)
    assert status(tmp_path, text, rejected(note)) == 1 and not note.cause.repairs


def test_a_comment_in_lark():
    text = "start: N+\nN: /[a-z]+/\n%ignore /#.*\\n/\n%ignore /\\s/\n"
    (hint,) = notes("unended-comment", text, "g.lark")
    assert hint.severity == "hint"
    with pytest.raises(UnexpectedInput):
        Lark(text).parse(rejected(hint))
    Lark(fixed("stop-skipping", text, "g.lark")).parse(rejected(hint))


ENDING = """%option noyywrap
%x C
%{
#include "s.tab.h"
int rounds;
#define YY_BREAK if (++rounds > 1000) exit(9); break;
%}
%%
[0-9]+ return NUM;
"#" BEGIN(C);
<C>.|\\n ;
"""


@pytest.mark.parametrize(
    ("rule", "text", "hangs"),
    [
        ('<<EOF>> { puts("done"); }', "", True),
        ("<<EOF>> ;", "", True),
        ('<C><<EOF>> {\n  puts("open"); // too late\n}', "#", True),
        ('<C><<EOF>> { puts("open"); BEGIN(INITIAL); }', "#", False),
        ("<<EOF>> { if (rounds > 3) return 0; }", "", False),
        ("<<EOF>> exit(0);", "", False),
    ],
)
def test_an_endless_rule_for_the_end(rule, text, hangs, tmp_path):
    scanner = f"{ENDING}{rule}\n"
    assert bool(notes("endless-eof", scanner, "s.l")) == (status(tmp_path, scanner, text) == 9) == hangs
    if hangs:
        assert status(tmp_path, fixed("end-scan", scanner, "s.l"), text) != 9


def test_a_rule_that_goes_on_to_another_file_is_not_endless():
    assert not notes("endless-eof", f"{ENDING}<<EOF>> yyin = files[next++];\n", "s.l")


@pytest.mark.parametrize(
    "numbers", ["#define NUM 257", "#define NUM 258", "enum { DIGIT = 258, NUM };", "enum { NUM = 258, DIGIT };"]
)
def test_a_scanner_with_other_numbers_gets_a_caveat(numbers, tmp_path):
    scanner = HEAD.replace('#include "s.tab.h"', numbers) + "[0-9]+ return NUM;\n"
    outcome = run_text(document(PARSER, "s.y", beside={**BESIDE, "s.l": scanner}), "1")
    assert bool(outcome.caveats) == bool(status(tmp_path, scanner, "1"))


@pytest.mark.parametrize(
    "declarations",
    [
        "%token A B C",
        "%left C '+' B\n%token A B",
        '%token A "a" B 300\n%right C',
        "%token B 7 A\n%token END 0 C",
        '%type <i> C\n%left "x" "b"\n%token A B "b" C\n%define api.token.prefix {T_}',
        "%token A 256 B C",
    ],
)
def test_tokens_have_the_numbers_that_bison_gives(declarations, tmp_path):
    text = f"{declarations}\n%%\ns: A B C ;\n"
    (tmp_path / "s.y").write_text(text, "utf-8")
    bison("-d", "s.y", cwd=tmp_path)
    real = re.findall(r"\b((?:T_)?[ABC]) = (\d+)", (tmp_path / "s.tab.h").read_text("utf-8"))
    ours = dict(document(text, "s.y").parser_code.token_numbers)
    assert real and [(name, str(ours[name])) for name, _ in real] == real
