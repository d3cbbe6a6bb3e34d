"""Lost sentences of small grammars that each have one point, beside Bison's table, flex's scanner and Lark."""

import pytest
from lark import Lark, UnexpectedInput

import grammar_core
from grammar_core.base.budget import Interrupted, watched
from grammar_core.costs.cost import NoLoss, cost_at
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.model.method import Method
from grammar_core.project.token_texts import text_of_lost
from support.c_builds import built_pair
from support.forking_table import BisonForks
from support.screens import document
from support.tools import run

LABELS = "%token WORD NUM\n%%\nline: label WORD NUM | NUM label NUM ;\nlabel: %empty | WORD ':' ;\n"
SUMS = "%token N\n%%\ne: N | e '+' e | e '*' e | '-' e ;\n"
DANGLING = "%token IF ELSE X\n%%\ns: X | IF s | IF s ELSE s ;\n"


def costs(file):
    return [cost_at(file.analysis, group.example) for group in Explainer(file.analysis).groups]


@pytest.mark.parametrize(
    ("text", "lost"),
    [
        (LABELS, "WORD NUM"),
        (LABELS.replace("WORD NUM\n", 'WORD "a word" NUM\n'), '"a word" NUM'),
        ("%token A\n%%\ns: x | y ;\nx: %empty ;\ny: z A | z ;\nz: %empty ;\n", None),
        ("%token A B\n%%\ns: x A e | y A B ;\nx: %empty ;\ny: %empty ;\ne: A | error ;\n", "A B"),
        ("%token A B\n%%\ns: x A A | y A e ;\nx: %empty ;\ny: %empty ;\ne: error | B B B B ;\n", "A B B B B"),
        ("%token A\n%%\ns: x A A | y A error ;\nx: %empty ;\ny: %empty ;\n", "A error"),
        ("%token A B C D E\n%%\ns: A x D | B y D | A y E | B x E ;\nx: C ;\ny: C ;\n", "A C E"),
        ("%token END 0\n" + LABELS.replace("%%\n", "%%\nfile: line END ;\n"), "WORD NUM"),
        (DANGLING.replace("X |", "X | '(' s ELSE ')' |"), "'(' IF X ELSE ')'"),
    ],
)
def test_bison_rejects_the_sentence_and_its_other_side_accepts_it(text, lost):
    (cost,) = costs(document(text, "g.y"))
    if lost is None:
        assert cost is NoLoss.PROVED
        return
    table = BisonForks(text)
    assert " ".join(cost.tokens) == lost
    assert not table.accepts(cost.tokens) and table.accepts(cost.tokens, table.dropped)


@pytest.mark.parametrize(
    ("text", "cost"),
    [(SUMS, NoLoss.PROVED), (DANGLING, NoLoss.SEARCHED), (f"%glr-parser\n{LABELS}", NoLoss.GENERALISED)],
)
def test_it_is_said_how_sure_it_is_that_nothing_is_lost(text, cost):
    assert set(costs(document(text, "g.y"))) == {cost}


def test_a_search_without_steps_proves_nothing():
    assert set(costs(document(SUMS, "g.y", limits={"search-steps": 5}))) == {NoLoss.SEARCHED}


def test_only_the_first_hundred_groups_are_searched():
    rules = "".join(f"s: K{n} a{n} W W ;\na{n}: %empty | W ':' ;\n" for n in range(103))
    found = costs(document(f"%token W {' '.join(f'K{n}' for n in range(103))}\n%%\n{rules}", "g.y"))
    assert [cost.tokens for cost in found[:100]] == [(f"K{n}", "W", "W") for n in range(100)]
    assert found[100:] == [NoLoss.UNSEARCHED] * 3


def test_a_cancelled_search_leaves_no_result():
    file = document(LABELS, "g.y")
    (group,) = Explainer(file.analysis).groups

    def cancel():
        raise Interrupted

    with pytest.raises(Interrupted), watched(cancel):
        cost_at(file.analysis, group.example)
    assert cost_at(file.analysis, group.example).tokens == ("WORD", "NUM")


def test_a_sentence_names_its_start_symbol_if_there_are_several():
    (cost,) = costs(document(f"%start other line\n{LABELS}other: NUM ;\n", "g.y"))
    assert cost.message == "The parser rejects `WORD NUM` as `line`."


def test_a_parser_that_goes_round_in_circles_is_not_said_to_reject():
    text = "%token A B\n%%\ns: s | A ;\nt: B s ;\n".replace("%%", "%start t\n%%")
    assert [cost.message for cost in costs(document(text, "g.y"))] == ["The parser loops for ever on `B A`."]


def test_ll1_loses_what_needs_the_later_alternative():
    (cost,) = costs(document("S → A a\nA → a | ε\n", method="ll1"))
    assert cost.message == "The LL(1) parser rejects `a`."
    assert costs(document("S → S a | a\n", method="ll1")) == [None]


def test_the_text_is_those_tokens_to_flex_and_a_syntax_error_to_bison(tmp_path):
    grammar = """\
%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { puts(message); }
%}
%token WORD NUM LET "let" STRING
%%
line: "let" label WORD '=' NUM STRING '\\n' ;
label: %empty | WORD ':' ;
%%
int main(void) { return yyparse(); }
"""
    scanner = """\
%option noyywrap
%x QUOTED
%{
#include "g.tab.h"
%}
%%
let return LET;
a return ':';
[a-z]+ return WORD;
[0-9]+ return NUM;
\\" BEGIN(QUOTED);
<QUOTED>[^"] ;
<QUOTED>\\" { BEGIN(INITIAL); return STRING; }
" " ;
.|\\n return yytext[0];
"""
    file = document(grammar, "g.y", beside={"g.y": "", "g.l": scanner})
    text = text_of_lost(file, costs(file)[0], Method.LALR)
    assert text == 'let x = 1 "a"\n'
    for declaration, output in (("", "syntax error\n"), ("%glr-parser\n", "")):
        assert run(built_pair(declaration + grammar, scanner, tmp_path), input=text, check=False).stdout == output


def test_there_is_no_text_for_a_token_that_the_scanner_never_returns():
    file = document(LABELS, "g.y", beside={"g.y": "", "g.l": "%%\n[a-z]+ return WORD;\n. return yytext[0];\n"})
    assert file.scanner and text_of_lost(file, costs(file)[0], Method.LALR) is None


def test_larks_lalr_parser_rejects_the_text_and_its_earley_parser_accepts_it():
    grammar = 'start: label NAME "=" INT\nlabel: | NAME ":"\n%import common (CNAME, INT)\nNAME: CNAME\n%ignore " "\n'
    file = document(grammar, "g.lark", method="lalr")
    text = text_of_lost(file, costs(file)[0], Method.LALR)
    assert text == "a = 1"
    assert Lark(grammar).parse(text)
    with pytest.raises(UnexpectedInput):
        Lark(grammar, parser="lalr").parse(text)


def test_a_table_that_lark_refuses_has_no_cost():
    assert costs(document('start: a "x" "x" | b "x" "y"\na: "a"\nb: "a"\n', "g.lark", method="lalr")) == [None]


@pytest.mark.parametrize(("text", "severity"), [(LABELS, "information"), (DANGLING, "hint")])
def test_an_expected_conflict_is_a_note_just_if_it_loses_a_sentence(text, severity):
    (found,) = grammar_core.check(f"%expect 1\n{text}", "g.y")
    assert (found.code, found.severity) == ("shift-reduce", severity)


def test_the_users_severity_for_conflicts_stands():
    file = document(f"%expect 1\n{LABELS}", "g.y", severity={"shift-reduce": "hint"})
    assert [found.severity for found in file.reporter.with_losses(file.diagnostics())] == ["hint"]
