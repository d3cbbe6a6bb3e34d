"""Error recovery that never ends or that skips a bracket, and the fixes, against flex and Bison."""

import re
from functools import partial

import pytest

from grammar_core.fixes.engine.application import apply_offer, choices_of
from grammar_core.project.running import run_text
from support import bison
from support.c_builds import built_pair
from support.screens import check_refused, document, fixed
from support.tools import run

ENDLESS = 9
"""The status of a program that has reported, or asked for a token, far more often than any input here needs."""
PROGRAM = """\
%{
#include <stdio.h>
#include <stdlib.h>
int yylex(void), calls;
static void count(void) { if (++calls > 500) _Exit(9); }
static void complain(void) { count(); puts("error"); }
#define yyerror(message) complain()
#define yylex() (count(), yylex())
%}
%token DONE
%%
RULES
%%
#undef yylex
int main(void) { return yyparse(); }
"""
READER = "int yylex(void) { int c; while ((c = getchar()) == ' ') {} return c == EOF ? 0 : c; }\n"
SCANNER = """\
%{
#include "g.tab.h"
%}
%option noyywrap
%%
" "       ;
"$"       return DONE;
"x"       return 'x';
";"       return ';';
"{"       return '{';
"}"       return '}';
<<EOF>>   return DONE;
"""
ONLY_AT_END = SCANNER.replace('"$"       return DONE;\n', "")


def alone(rules):
    return PROGRAM.replace("RULES", rules) + READER


def notes(text, code, name="g.y", beside=None):
    return document(text, name, beside).reporter.with_codes(code)


def witness(note):
    return re.search(r"(?:on |\n)`([^`]*)`(?:\.| only)", note.message)[1]


def outcome(program, text):
    done = run(program, input=text, check=False)
    return done.returncode, done.stdout.count("error")


clean_pair = partial(built_pair, clean=("grammar", "scanner"))
LINES = "lines: %empty | lines line ;\nline: 'x' ';' | "


@pytest.mark.parametrize(
    ("rules", "offers"),
    [
        (LINES + "error { yyerrok; } ;", ["Remove `yyerrok`", "Add `yyclearin`"]),
        (LINES + "'{' lines '}' | error { yyerrok; } ;", ["Remove `yyerrok`"]),
        (LINES + "'{' lines '}' | error { yyerrok; yyclearin; } ;", ["Remove `yyerrok`"]),
        (LINES + "error { yyerrok; } ';' ;", ["Remove `yyerrok`"]),
        ("lines: %empty | lines line { yyerrok; } ;\nline: 'x' ';' | error ;", ["Remove `yyerrok`", "Add `yyclearin`"]),
    ],
)
def test_bison_loops_on_the_witness_until_yyerrok_is_mended(tmp_path, rules, offers):
    before = document(alone(rules), "g.y")
    [note] = before.reporter.with_codes("endless-recovery")
    assert outcome(bison.build(before.text, tmp_path / "before"), witness(note))[0] == ENDLESS
    choices = choices_of(before, "mend-errok")
    assert [offer.title for offer in choices] == offers
    for number, offer in enumerate(choices):
        after = bison.build(apply_offer(before, offer).document.text, tmp_path / str(number))
        assert all(outcome(after, text)[0] != ENDLESS for text in (witness(note), "x", "{", "{x", "}", ";;x;"))


@pytest.mark.parametrize(
    "text",
    [
        alone(LINES + "error ';' { yyerrok; } ;"),
        alone(LINES + "error ;"),
        alone(LINES + "error { yyerrok; yyclearin; } ;"),
        alone(LINES + "error { yyerrok; YYABORT; } ;"),
        alone(LINES + "error { yyerrok; if (++errors > 9) YYABORT; } ;"),
        f"%%\n{LINES}error {{ yyerrok; }} ;\n%%\nvoid yyerror(const char *m) {{ puts(m); exit(1); }}\n",
    ],
)
def test_a_recovery_that_ends_gets_no_note(text):
    assert not notes(text, "endless-recovery")


BLOCKS = PROGRAM.replace(
    "RULES",
    "file: blocks DONE { YYACCEPT; } ;\nblocks: %empty | blocks '{' xs '}' | blocks '{' xs error '}' ;\n"
    "xs: %empty | xs 'x' ';' ;",
)


@pytest.mark.parametrize(("scanner", "count"), [(ONLY_AT_END, 2), (SCANNER, 1)])
def test_bison_drops_the_last_token_for_ever_until_the_input_ends(tmp_path, scanner, count):
    before = document(BLOCKS, "g.y", {"g.y": BLOCKS, "g.l": scanner})
    [note] = before.reporter.with_codes("endless-recovery")
    assert outcome(clean_pair(BLOCKS, scanner, tmp_path / "before"), witness(note))[0] == ENDLESS
    choices = choices_of(before, "end-input")
    assert len(choices) == count
    for number, offer in enumerate(choices):
        after = apply_offer(before, offer).document
        program = clean_pair(after.text, after.partner_text, tmp_path / str(number))
        assert [outcome(program, text) for text in (witness(note), "{x;}", "{x}")] == [(1, 1), (0, 0), (0, 1)]


@pytest.mark.parametrize("macro", ["yyterminate() return DONE", "yyterminate() return (DONE);", "YY_NULL DONE"])
def test_a_macro_can_return_the_endless_token(macro, tmp_path):
    scanner = ONLY_AT_END.replace("<<EOF>>   return DONE;\n", "").replace("%}", f"#undef YY_NULL\n#define {macro}\n%}}")
    before = document(BLOCKS, "g.y", {"g.l": scanner, "g.y": BLOCKS})
    [note] = before.reporter.with_codes("endless-recovery")
    program = clean_pair(BLOCKS, scanner, tmp_path / "before")
    assert outcome(program, witness(note))[0] == ENDLESS
    assert outcome(program, "{x;}") == (0, 0) and run_text(before, "{x;}", scan=True).accepted
    [offer] = choices_of(before, "end-input")
    after = apply_offer(before, offer).document
    assert outcome(clean_pair(after.text, scanner, tmp_path / "after"), witness(note)) == (1, 1)
    assert run_text(after, "{x;}", scan=True).accepted and not after.reporter.with_codes("endless-recovery")


def test_an_endless_character_is_stopped_in_the_scanner(tmp_path):
    grammar = PROGRAM.replace("RULES", "xs: %empty | xs 'x' ';' | xs error ';' ;")
    before = document(grammar, "g.y", {"g.y": grammar, "g.l": ONLY_AT_END.replace("return DONE", "return ';'")})
    [note] = before.reporter.with_codes("endless-recovery")
    [offer] = choices_of(before, "end-input")
    after = apply_offer(before, offer).document
    assert "declare" not in note.message
    assert outcome(clean_pair(grammar, after.partner_text, tmp_path / "after"), "x;x") == (0, 0)


def test_the_scanner_gets_the_note_and_the_fix_too():
    [note] = notes(SCANNER, "endless-recovery", "g.l", {"g.y": BLOCKS})
    assert SCANNER[slice(*note.place)] == "<<EOF>>"
    assert "BEGIN(INPUT_ENDED); return DONE;" in fixed("end-input", SCANNER, "g.l", beside={"g.y": BLOCKS})


@pytest.mark.parametrize(
    ("grammar", "scanner"),
    [
        (BLOCKS.replace("%token DONE", "%token DONE 0"), ONLY_AT_END),
        (BLOCKS, SCANNER.replace(">>   return DONE;", ">>   { static int n; return n++ ? 0 : DONE; }")),
        (BLOCKS.replace("error '}' ;", "error '}' | blocks '{' xs error DONE { YYABORT; } ;"), SCANNER),
        (BLOCKS.replace(" | blocks '{' xs error '}'", ""), SCANNER),
    ],
)
def test_an_input_that_ends_gets_no_note(grammar, scanner):
    assert not notes(grammar, "endless-recovery", beside={"g.y": grammar, "g.l": scanner})


STATEMENTS = "stmts: %empty | stmts stmt ;\nstmt: 'x' '=' 'y' ';' | '{' stmts '}' | "
ROOMS = "rooms: %empty | rooms 'r' '{' things '}' ;\n"


@pytest.mark.parametrize(
    "rules",
    [
        STATEMENTS + "error ';' ;",
        STATEMENTS + "'w' '{' stmts '}' { $$ = $3; } | error ';' { yyerrok; } ;",
        STATEMENTS + "error ';' | error '}' { yyerrok; } ;",
        "stmts: stmt | stmts stmt ;\nstmt: 'x' '=' 'y' ';' | '{' stmts '}' | error ';' ;",
        "stmts: stmt | stmts ';' stmt | error ';' stmt ;\nstmt: 'x' '=' 'y' | '{' stmts '}' ;",
    ],
)
def test_bison_reports_a_second_error_on_the_witness_until_the_fix(tmp_path, rules):
    text = alone(rules)
    [note] = notes(text, "swallowed-bracket")
    assert note.severity == "information"
    assert outcome(bison.build(text, tmp_path / "before"), witness(note))[1] > 1
    after = fixed("recover-at-bracket", text, "g.y")
    assert not notes(after, "swallowed-bracket")
    assert outcome(bison.build(after, tmp_path / "after"), witness(note)) == (0, 1)


def test_a_block_that_is_lost_in_silence_is_a_hint(tmp_path):
    text = alone(
        ROOMS.replace("'}'", "'}' { puts(\"room\"); }") + "things: %empty | things 'x' ';' | things error ';' ;"
    )
    [note] = notes(text, "swallowed-bracket")
    assert note.severity == "hint"
    after = fixed("recover-at-bracket", text, "g.y", "things")
    for name, version, lost in (("before", text, 1), ("after", after, 0)):
        printed = run(bison.build(version, tmp_path / name), input=witness(note)).stdout
        assert (printed.count("error"), printed.count("room")) == (1, witness(note).count("r") - lost)


@pytest.mark.parametrize(
    "rules",
    [
        STATEMENTS + "'{' stmts error '}' | error ';' ;",
        STATEMENTS + "error ;",
        STATEMENTS + "error '\\n' ;",
        "stmts: %empty | stmts stmt ;\nstmt: 'x' '(' args ')' ';' | error ';' ;\nargs: 'x' | args ',' 'x' ;",
        "rooms: %empty | rooms 'r' '{' things '}' | rooms error '}' ;\nthings: %empty | things 'x' ';' ;",
    ],
)
def test_a_recovery_that_keeps_the_brackets_paired_gets_no_note(rules):
    assert not notes(alone(rules), "swallowed-bracket")


RIGHT = "stmts: %empty | stmt stmts ;\nstmt: 'x' '=' 'y' ';' | '{' stmts '}' | error ';' ;"


def test_a_right_recursive_list_gets_a_bare_error(tmp_path):
    before = document(alone(RIGHT), "g.y")
    [note], [offer] = before.reporter.with_codes("swallowed-bracket"), choices_of(before, "recover-at-bracket")
    after = apply_offer(before, offer).document.text
    assert "error ';' | error ;" in after
    assert outcome(bison.build(after, tmp_path / "after"), witness(note)) == (0, 1)


def test_a_rule_with_a_value_gets_no_bare_error():
    check_refused("recover-at-bracket", alone(RIGHT.replace("stmt stmts", "stmt stmts { use($1); }")), "misread")
