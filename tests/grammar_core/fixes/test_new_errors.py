"""A rewrite is refused if the tool would refuse its result."""

import pytest
from lark import GrammarError, Lark

from grammar_core.fixes.engine.application import apply_fix
from support.antlr import judge
from support.screens import document


def refusal(text, name, fix, rule):
    result = apply_fix(document(text, name), fix, rule)
    assert result.document.text == text
    return result.refused[0].outcome.refusal


@pytest.mark.parametrize("head", ["", "// gramlens: ignore-file[left-recursion]\n"])
def test_extracting_makes_no_mutual_left_recursion(head):
    old = head + "grammar G;\ns : e EOF ;\ne : e '[' e ']' | e '[' ']' | 'x' ;\n"
    extracted = old.replace("e '['", "part") + "part : e '[' ;\n"
    assert [each.builds for each in judge([old, extracted])] == [True, False]
    assert refusal(old, "G.g4", "extract-rule", "e") == "the result would have an error (left-recursion)"


def test_inlining_makes_no_collision_that_lark_refuses():
    old = '// gramlens: method=lalr\nstart: x y\nx: "a" | "a" "b"\ny: "b" "c" | "c"\n'
    Lark(old, parser="lalr")
    with pytest.raises(GrammarError, match="Reduce/Reduce"):
        Lark('start: ("a" | "a" "b") y\ny: "b" "c" | "c"\n', parser="lalr")
    assert refusal(old, "g.lark", "inline-rule", "x") == "the result would have an error (reduce-reduce)"
