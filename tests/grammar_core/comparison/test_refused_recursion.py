"""An old version that ANTLR refuses for left recursion is compared by its language."""

import pytest

from grammar_core.comparison.results import CannotCompare
from grammar_core.fixes.engine.application import apply_fix
from support.comparisons import compared, found
from support.screens import document

INDIRECT = "grammar G;\nfile : e EOF ;\ne : call | ID ;\ncall : e '(' ')' ;\nID : [a-z]+ ;\n"
DIRECT = "grammar G;\nfile : e EOF ;\ne : e '(' ')' | ID ;\nID : [a-z]+ ;\n"
IN_LEXER = "grammar G;\ns : N EOF ;\nN : N D | D ;\nfragment D : [0-9] ;\nC : '#' .*? '#' -> skip ;\n"


@pytest.mark.parametrize(
    "old",
    [
        INDIRECT,
        "grammar G;\ns : list EOF ;\nlist : (list ',')? 'x' ;\n",
        "grammar G;\ns : a EOF ;\na : b | 'x' ;\nb : a | 'y' ;\n",
        "grammar G;\ns : e EOF ;\ne : e '!'? | 'x' ;\n",
        IN_LEXER,
        "lexer grammar G;\nA : B 'a' | 'x' ;\nfragment B : A 'b' | 'y' ;\n",
    ],
)
def test_our_own_fix_can_be_checked(old):
    new = apply_fix(document(old, "G.g4"), "remove-left-recursion").document.text
    result = compared(old, new, "G.g4")
    assert result.verdict == "same"
    assert "So the languages are compared." in result.notes[0]


def test_a_repair_that_changes_the_language_is_a_difference():
    assert found(compared(INDIRECT, DIRECT.replace("e '('", "ID '('"), "G.g4")) == ["lost: ID '(' ')' '(' ')'"]


@pytest.mark.parametrize("rule", ["N : D D* D ;", "N : D+ -> skip ;", "N : D+? ;", "N : D+ {skip();} ;"])
def test_a_token_that_changes_is_never_the_same(rule):
    assert compared(IN_LEXER, IN_LEXER.replace("N : N D | D ;", rule), "G.g4").verdict == "unknown"


def test_a_new_version_must_build():
    with pytest.raises(CannotCompare, match="left-recursive"):
        compared(DIRECT, INDIRECT, "G.g4")


def test_another_error_of_the_old_version_is_still_a_reason():
    with pytest.raises(CannotCompare, match="missing"):
        compared(INDIRECT + "other : missing ;\n", DIRECT, "G.g4")


def test_the_note_names_left_recursion():
    assert "no parser, because of left recursion in `e`." in compared(INDIRECT, DIRECT, "G.g4").notes[0]
