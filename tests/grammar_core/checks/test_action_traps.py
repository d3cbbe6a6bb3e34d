"""The traps in scanner actions: each is confirmed on the built program, and so is its fix."""

import json
import re

import pytest

from grammar_core.fixes.engine.application import apply_fix
from support import antlr, flex
from support.c_builds import built_pair
from support.screens import document
from support.tools import run, tool

LIST = """\
%{
int yylex(void); void yyerror(const char *message) {}
%}
%token ITEM
%%
items: %empty | items ITEM ';' ;
%%
int main(void) { return yyparse(); }
"""
PAIRED = '%{\n#include "s.tab.h"\n%}\n%option noyywrap\n%%\n[a-z]+ return ITEM;\n" " ;\n'


def found(checked, code):
    return [diagnostic for diagnostic in checked.diagnostics() if diagnostic.code == code]


def witness(diagnostic):
    return json.loads(
        re.search(r'(?:On|accepts|input) ("(?:[^"\\]|\\.)*")', diagnostic.message)[1].replace("\\x", "\\u00")
    )


def mended(checked, fix):
    return apply_fix(checked, fix, None).document


def with_grammar(rules, grammar=LIST):
    return document(PAIRED + rules + "\n", "s.l", beside={"s.y": grammar, "s.l": ""})


def accepts(scanner, text, folder):
    program = built_pair(LIST, scanner.text, folder, "-fsigned-char", name="s")
    return run(program, input=text, check=False).returncode == 0


def test_a_high_byte_and_a_nul_end_the_parse_until_they_are_mended(tmp_path):
    scanner = with_grammar(". return yytext[0];")
    (note,) = found(scanner, "high-byte")
    assert note.severity == "information" and not found(scanner, "nul-byte")
    assert accepts(scanner, witness(note) + " ;;;", tmp_path)
    scanner = mended(scanner, "return-unsigned")
    assert not accepts(scanner, witness(note), tmp_path)
    assert accepts(scanner, witness(*found(scanner, "nul-byte")) + ";;;", tmp_path)
    assert not accepts(mended(scanner, "refuse-nul"), "\0", tmp_path)


@pytest.mark.parametrize(
    "rules",
    [
        ". return *yytext;",
        ". |\n\\n { return (int) (yytext[0]); }",
        "[^ ] return (char) yytext[0];",
        ". return yylval = *yytext;",
    ],
)
def test_a_high_byte_is_found_and_mended_however_it_is_written(rules):
    assert found(with_grammar(rules), "high-byte")
    assert not found(mended(with_grammar(rules), "return-unsigned"), "high-byte")


@pytest.mark.parametrize(
    "rules",
    [
        "[;+] return yytext[0];",
        ". return yytext[0] & 0xff;",
        ". return static_cast<unsigned char>(*yytext);",
        "[\\x80-\\xff] return ITEM;\n. return yytext[0];",
        ". { if (*yytext < 0) return ITEM; return yytext[0]; }",
        ". { if (isascii(*yytext)) return *yytext; else fail(); }",
    ],
)
def test_no_high_byte_gets_through(rules):
    assert not found(with_grammar(rules), "high-byte")


def test_a_high_byte_is_a_hint_unless_items_are_lost():
    (hint,) = found(with_grammar(". return *yytext;", "%token ITEM\n%%\ns: ITEM ';' ;\n"), "high-byte")
    assert hint.severity == "hint"
    assert not found(document("%%\n. return *yytext;\n", "s.l"), "high-byte")


def reading(action, functions=""):
    """The built scanner ends with the status 3 once it has gone round a thousand times."""
    head = "%option noyywrap main\n%{\nint rounds; void skip(void);\n#define GO if (++rounds > 1000) exit(3)\n"
    head += "#define SKIP() do { int c = input(); \\\n  if (c == EOF) break; GO; } while (1)\n"
    return document(f'{head}#define NEXT input()\n%}}\n%%\n"#" {action}\n.|\\n ;\n%%\n{functions}\n', "s.l")


@pytest.mark.parametrize(
    ("action", "functions"),
    [
        ("{ int c; while ((c = input()) != EOF && c != ';') GO; }", ""),
        ("{ char c; do { c = input(); GO; } while (EOF != c); }", ""),
        ("{ for (;;) { int c = NEXT; if (c < 0 || c == '\\n') break; GO; } }", ""),
        ("{ while (input() != -1) GO; }", ""),
        ("SKIP();", ""),
        ("skip();", "void skip(void) { for (;;) switch (input()) { case EOF: return; default: GO; } }"),
    ],
)
def test_a_loop_that_waits_for_eof_never_ends_until_it_is_mended(action, functions, tmp_path):
    scanner = reading(action, functions)
    text = witness(*found(scanner, "input-eof"))
    assert run(flex.build(scanner.text, tmp_path), input=text, check=False).returncode == 3
    run(flex.build(mended(scanner, "stop-at-zero").text, tmp_path), input=text + "é")


@pytest.mark.parametrize(
    "test",
    [
        "(c = input()) != EOF && c != 0",
        "(c = input()) != EOF && c != '\\0'",
        "(c = input()) && c != EOF",
        "(c = input()) != EOF && c",
        "(c = input()) != EOF && isalpha(c)",
        "(c = input()) > 0",
        "(c = input()) != EOF && '0' <= c",
        "(c = getchar()) != EOF",
        "(c = source.input()) != EOF",
    ],
)
def test_a_loop_that_sees_zero_is_left_alone(test):
    assert not found(reading(f"{{ int c; while ({test}) GO; }}"), "input-eof")


def stacking(rules, options=""):
    return document(f"%option noyywrap main stack {options}\n%x X Y\n%%\n{rules}\n<*>.|\\n ;\n", "s.l")


@pytest.mark.parametrize(
    ("rules", "options"),
    [
        ('"{" yy_push_state(INITIAL);\n"}" yy_pop_state();', ""),
        ('"{" yy_push_state(INITIAL, yyscanner);\n"}" yy_pop_state(yyscanner);', "reentrant"),
        ('"<" BEGIN X;\n"[" BEGIN(X);\n<X>[a-z]+ BEGIN(Y);\n<Y>[0-9]+ { yy_pop_state(); }', ""),
        ('"<" yy_push_state(X);\n<X>">" { yy_pop_state(); yy_pop_state(); }', ""),
        ('"<" BEGIN(X);\n<X><<EOF>> yy_pop_state();', ""),
    ],
)
def test_an_empty_pop_ends_the_program_until_it_is_mended(rules, options, tmp_path):
    scanner = stacking(rules, options)
    text = witness(*found(scanner, "empty-pop"))
    assert "underflow" in run(flex.build(scanner.text, tmp_path), input=text, check=False).stderr
    run(flex.build(mended(scanner, "mend-pop").text, tmp_path), input=text)


@pytest.mark.parametrize(
    "rules",
    [
        '"<" yy_push_state(X);\n<X>"=" BEGIN(Y);\n<X,Y>">" yy_pop_state();',
        '"}" { if (depth) yy_pop_state(); }',
        '"<" { if (!depth) yy_push_state(Y); BEGIN(X); }\n<X>">" yy_pop_state();',
        '. ;\n"}" yy_pop_state();',
        '"}" yy_pop_state();\n%%\nvoid start(void) { yy_push_state(INITIAL); }',
    ],
)
def test_a_pop_that_is_safe_or_in_doubt_is_left_alone(rules):
    assert not found(stacking(rules), "empty-pop")


BRACES = "OPEN: '{' -> pushMode(DEFAULT_MODE);\nCLOSE: '}' -> popMode;\n"
LEXERS = {
    "Braces": BRACES,
    "Members": "@members { int depth; }\n" + BRACES,
    "Tag": "OPEN: '<' -> mode(TAG), more;\nmode TAG;\nCLOSE: [a-z]+ '>' -> popMode;\n",
}
DRIVER = """\
import org.antlr.v4.runtime.*;
public class Main {
    public static void main(String[] words) throws Exception {
        for (int at = 0; at < words.length; at += 2) {
            Object lexer = Class.forName(words[at]).getConstructor(CharStream.class)
                .newInstance(CharStreams.fromString(words[at + 1]));
            try { ((Lexer) lexer).getAllTokens(); System.out.println("ends"); }
            catch (java.util.EmptyStackException crash) { System.out.println("throws"); }
        }
    }
}
"""


def test_an_empty_pop_throws_in_antlr_until_it_is_mended(tmp_path):
    words = []
    for name, rules in LEXERS.items():
        lexer = document(f"lexer grammar {name};\n{rules}", f"{name}.g4")
        (tmp_path / f"{name}.g4").write_text(lexer.text, "utf-8")
        (tmp_path / f"{name}2.g4").write_text(mended(lexer, "mend-pop").text.replace(name, f"{name}2"), "utf-8")
        text = witness(*found(lexer, "empty-pop"))
        words += [name, text, f"{name}2", text]
    (tmp_path / "Main.java").write_text(DRIVER, "utf-8")
    run(tool("antlr4"), *(path.name for path in tmp_path.glob("*.g4")), cwd=tmp_path)
    run(tool("javac"), "-cp", antlr.jar(), *tmp_path.glob("*.java"))
    said = run(tool("java"), "-cp", f"{antlr.jar()}:{tmp_path}", "Main", *words).stdout
    assert said.split() == ["throws", "ends"] * len(LEXERS)


@pytest.mark.parametrize(
    "rules",
    [
        "OPEN: '<' -> pushMode(A);\nmode A;\nIS: '=' -> mode(B);\nmode B;\nCLOSE: '>' -> popMode;\n",
        "CLOSE: {inside()}? '}' -> popMode;\n",
        "OPEN: '<' {save();} -> mode(A);\nmode A;\nCLOSE: '>' -> popMode;\n",
        "options { superClass = Base; }\n" + BRACES,
        "@members { { pushMode(DEFAULT_MODE); } }\n" + BRACES,
        "ANY: . ;\n" + BRACES,
    ],
)
def test_a_pop_mode_that_is_safe_or_in_doubt_is_left_alone(rules):
    assert not found(document(f"lexer grammar G;\n{rules}", "G.g4"), "empty-pop")
