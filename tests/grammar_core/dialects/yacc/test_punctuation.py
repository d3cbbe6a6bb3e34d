"""A lost or stray sign is one problem, which names the cause, and whose first fix gives back the author's text."""

import pytest

from grammar_core.base.edits import apply_edits
from grammar_core.fixes.engine.menu import menu_of
from grammar_core.fixes.engine.offers import offers_for, targets_of
from support.screens import document

GRAMMAR = """\
%{
#ifdef HAVE_CONFIG_H
#include "config.h"
#endif
int yylex(void);
static int depth;
%}
%expect 0
%union { int number; }
%token <number> NUM ONE TWO
%type <number> sum term
%%
sum: term /* first */
   | sum '+' term { $$ = $1 + /* sum */ $3; }
   ;
term: NUM
    | '(' sum ')' { $$ = list($2); }
    | ONE ',' TWO
    ;
%%
int main(void)
{
#ifdef TRACE
  yydebug = 1;
#endif
  return yyparse();
}
static int other(void) { return 0; }
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("%{\n", "", "the `%{` that opens it is missing"),
        ("%}\n", "", "`%}` is missing"),
        ("%%\nsum", "sum", "`%%` must come before the rules"),
        ("%%\nint", "int", "the `%%` that ends the rules is missing"),
        ("%expect", "expect", "starts with a directive"),
        ("<number> NUM", "<number NUM", "`>` is missing"),
        ("<number> NUM", "number> NUM", "Unexpected `>`"),
        ("NUM ONE TWO", "NUM, ONE, TWO", "comma"),
        ("term:", "term", "A colon must follow"),
        ("| ONE", "; ONE", "the `;` before it should be `|`"),
        ("| ONE", ": ONE", "Unexpected `:`"),
        ("'+'", "+", "Unexpected `+`"),
        ("'+'", "'+", "quote is not closed"),
        ("$3; }", "$3; }}", "closes nothing"),
        ("| '('", "; '('", "A rule starts with"),
        ("first */", "first", "its own `*/` seems to be missing"),
        ("ONE ',' TWO", "ONE , TWO", "For the token"),
        ("$3; }", "$3;", "`}` is missing"),
    ],
)
def test_the_first_fix_undoes_a_slip(old, new, cause, newline):
    checked = document("", "g.y").with_text(GRAMMAR.replace(old, new).replace("\n", newline))
    (problem,) = [each for each in checked.diagnostics() if each.severity != "hint"]
    assert cause in problem.message
    first = menu_of(offer.tried(checked) for offer in offers_for(checked, targets_of([problem]))).shown[0]
    assert apply_edits(checked.text, first.outcome.edits) == GRAMMAR.replace("\n", newline)


def test_a_lost_opening_brace_is_named():
    (problem,) = document(GRAMMAR.replace("{ $$ = list", "$$ = list"), "g.y").diagnostics()
    assert "the `{` that opens its action is missing" in problem.message


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.y", "%%\ns: t ;\n<<<<<<< HEAD\nt: 'a' ;\n=======\nt: 'b' ;\n>>>>>>> topic\n"),
        ("s.l", "%%\n<<<<<<< HEAD\na ;\n=======\nb ;\n>>>>>>> topic\n"),
    ],
)
def test_a_merge_conflict_is_one_error(name, text):
    (problem,) = document(text, name).diagnostics()
    assert text[slice(*problem.place)] == "<<<<<<< HEAD"
    assert "left from a merge" in problem.message


def test_a_head_without_its_colon_is_found_inside_the_rule_before():
    original = "%%\nexpr:\n\t'x'\n|\texpr '+' expr2\n\nexpr2:\n\t'y'\n"
    checked = document(original.replace("expr2:", "expr2"), "g.y")
    offers = offers_for(checked, targets_of(checked.diagnostics()[:1]))
    first = menu_of(offer.tried(checked) for offer in offers).shown[0]
    assert apply_edits(checked.text, first.outcome.edits) == original
