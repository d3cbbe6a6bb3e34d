"""A slip in a name is one problem, and its first fix undoes the slip wherever that was made."""

import pytest

from grammar_core.base.edits import apply_edits
from grammar_core.fixes.engine.menu import menu_of
from grammar_core.fixes.engine.offers import offers_for, targets_of
from support.screens import document

GRAMMAR = """\
%union { int tree; }
%token <tree> LLPAREN LRPAREN WORD
%type <tree> line word group
%%
line: word | group | LLPAREN word word ;
word: WORD ;
group: LRPAREN LLPAREN ;
"""
SCANNER = """\
%option noinput
%x thru
DIGIT [0-9]
%%
{DIGIT}+       BEGIN(thru);
"."{DIGIT}     ;
<thru>a        ;
<thru>.|\\n     ;
"""


def squiggles(checked):
    return [each for each in checked.reporter.grouped(checked.diagnostics()) if each.shown.severity != "hint"]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("g.y", "word:", "wrod:"),
        ("g.y", "| group", "| gruop"),
        ("g.y", "word word", "wordd wordd"),
        ("g.y", "> LLPAREN", "> LLAPREN"),
        ("g.y", ": WORD", ": WROD"),
        ("g.y", "<tree> LL", "<tere> LL"),
        ("s.l", "noinput", "noniput"),
        ("s.l", "<thru>a", "<trhu>a"),
        ("s.l", "%x thru", "%x trhu"),
        ("s.l", "DIGIT [", "DIGTI ["),
    ],
)
def test_the_first_fix_undoes_a_slip(name, old, new):
    original = GRAMMAR if name == "g.y" else SCANNER
    assert squiggles(document(original, name)) == []
    checked = document(original.replace(old, new), name)
    (squiggle,) = squiggles(checked)
    first = menu_of(offer.tried(checked) for offer in offers_for(checked, targets_of(squiggle.members))).shown[0]
    assert apply_edits(checked.text, first.outcome.edits) == original


def test_a_token_that_is_used_twice_is_no_slip_for_a_rule():
    (squiggle,) = squiggles(document("%%\nword: WORD | word WORD ;\n", "g.y"))
    assert squiggle.shown.message == "`WORD` has no rule and is not a token."
    assert len(squiggle.members) == 2


def test_the_rules_that_one_rule_hides_are_one_problem_with_one_cure():
    checked = document('%%\n. ;\n"+" ;\n"-" ;\n', "s.l")
    (squiggle,) = squiggles(checked)
    titles = [offer.title for offer in offers_for(checked, targets_of(squiggle.members)) if not offer.fix.last_resort]
    assert titles == ["Move `.` below the other rules"]


@pytest.mark.parametrize(
    ("rules", "returned", "title"),
    [
        ("s: NUMBR | s NUMBR ;", "0", "Change `NUMBR` to `NUMBER`"),
        ("s: NUMBR t ;\nt: NUMBR ;", "NUMBER", "Change `NUMBR` to `NUMBER`"),
        ("s: NUMBR ;", "NUMBR", "Change `NUMBER` to `NUMBR` where it is defined"),
    ],
)
def test_the_scanner_shows_which_spelling_is_the_slip(rules, returned, title):
    files = {"g.y": f"%token NUMBER\n%%\n{rules}\n", "g.l": f"%%\n[0-9]+ return {returned};\n"}
    checked = document(files["g.y"], "g.y", files)
    errors = [each for each in checked.diagnostics() if each.severity == "error"]
    assert menu_of(offer.tried(checked) for offer in offers_for(checked, targets_of(errors))).shown[0].title == title
