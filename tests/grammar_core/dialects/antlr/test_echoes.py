"""One slip gets one squiggle, however many names it takes from the grammar. ANTLR confirms each severity."""

import pytest

from support import antlr
from support.screens import document

SLIPS = {
    "a comment hides parser rules": (
        "grammar G;\ns : t u t ;\n/* to do\nt : 'a' ;\nu returns [int n]\n  : 'b' ;\n",
        ("error", "/*", "need `t` and `u`"),
    ),
    "a comment hides fragments": (
        "lexer grammar G;\nN : D+ ;\nW : L D ;\n/*fragment D : [0-9] ; fragment L : [a-z] ;\n",
        ("error", "/*", "need `D` and `L`"),
    ),
    "a comment hides tokens": (
        "grammar G;\ns : A B 'c' ;\n/*\nA : 'a' ;\nB : 'b' ;\n",
        ("warning", "/*", "not closed"),
    ),
    "`fragment` is misspelt": (
        "lexer grammar G;\nN : D+ ;\nfragmnet D : [0-9] ;\n",
        ("error", "fragmnet", "Did you mean `fragment`?"),
    ),
    "a lexer rule has lost its capital": (
        "lexer grammar G;\nA : 'a' ;\nnewline : '\\r'? '\\n' ;\n",
        ("error", "newline", "is a parser rule"),
    ),
}


@pytest.fixture(scope="module")
def verdicts():
    return dict(zip(SLIPS, antlr.judge([text for text, _ in SLIPS.values()]), strict=True))


def problems_in(text):
    return [each for each in document(text, "G.g4").diagnostics() if each.severity in ("error", "warning")]


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_told_once(name, verdicts):
    text, (severity, place, words) = SLIPS[name]
    [problem] = problems_in(text)
    assert (problem.severity, text[slice(*problem.place)]) == (severity, place)
    assert words in problem.message
    assert verdicts[name].builds == (severity == "warning")


def test_an_open_comment_excuses_only_the_names_in_it():
    problems = problems_in("grammar G;\ns : missing A ;\n/*\nA : 'a' ;\n")
    assert [(each.severity, each.code) for each in problems] == [
        ("error", "undefined-symbol"),
        ("warning", "doubtful-notation"),
    ]


def test_a_rule_that_never_ends_fails_no_build():
    text = "grammar G;\ns : 'a' | t ;\nt : '(' t ')' ;\n"
    assert problems_in(text) == []
    assert "unproductive-rule" in [each.code for each in document(text, "G.g4").diagnostics()]
