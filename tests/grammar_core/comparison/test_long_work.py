"""No private limit turns work that is only long into a wrong answer."""

import pytest

from grammar_core.base.budget import LimitExceeded
from grammar_core.comparison.results import CannotCompare
from grammar_core.dialects.antlr.runner.antlr_runner import AntlrRunner
from grammar_core.dialects.lark.runner.lark_runner import LarkRunner
from grammar_core.fixes.engine.application import apply_fix
from support.comparisons import compared, found
from support.screens import document


def test_hundreds_of_reductions_in_a_row_are_no_rejection():
    old = "%%\n" + "".join(f"r{each}: r{each + 1} ;\n" for each in range(600)) + "r600: 'a' ;"
    assert found(compared(old, "%%\nr0: 'a' | 'b' ;")) == ["gained: 'b'"]


def test_a_parser_that_goes_round_for_ever_accepts_nothing_there():
    new = "%start s\n%%\ny: x ;\ns: x | 'b' ;\nx: y | 'a' ;"
    assert found(compared("%%\ns: 'a' | 'b' ;", new)) == ["lost: 'a'"]


def test_a_rule_may_ask_for_the_end_several_times():
    old = "grammar G;\ns : 'a' EOF EOF EOF EOF ;\n"
    assert "gained: 'a' 'a'" in found(compared(old, old.replace("'a'", "'a'+"), "G.g4"))


def test_more_steps_are_advised_only_where_they_ran_out():
    result = compared("grammar G;\ns : 'a' 'b' | 'a' ;\n", "grammar G;\ns : 'a' 'b'? ;\n", "G.g4", steps=3_000_000)
    assert result.verdict == "unknown"
    assert "diff-steps" not in result.reason


def test_a_runner_that_passes_its_limit_is_not_asked_again_and_again(monkeypatch):
    runs = []

    def overrun(*_):
        runs.append(1)
        raise LimitExceeded("It was stopped", "seconds")

    monkeypatch.setattr(AntlrRunner, "parse", overrun)
    with pytest.raises(CannotCompare, match="It was stopped"):
        compared("grammar G;\ns : ('a' | 'b')+ ;\n", "grammar G;\ns : ('a' | 'b') s? ;\n", "G.g4")
    assert len(runs) <= 3


def test_earley_is_charged_by_the_size_of_the_grammar(monkeypatch):
    tokens, parse = [], LarkRunner.parse

    def counting(runner, text, *arguments):
        tokens.extend(text.split())
        return parse(runner, text, *arguments)

    monkeypatch.setattr(LarkRunner, "parse", counting)
    old = 'start: item+\nitem: "(" ' + " ".join(f'"{letter}"?' for letter in "abcdefg") + ' ")"\n'
    result = compared(
        old, old.replace('")"', '")" | "z"').replace("item+", "item | item start"), "g.lark", steps=100_000
    )
    assert 'gained: "z"' in found(result)
    assert len(tokens) < 100
    assert "did not compare the trees" in result.reason


def test_the_longest_repeated_row_is_extracted_whole():
    row = " ".join(f"t{each}" for each in range(20))
    after = apply_fix(document(f"S → a {row} | b {row}\n"), "extract-rule", "S").document
    assert f"→ {row}\n" in after.text


def test_an_action_is_moved_as_far_as_it_takes():
    row = "'a' " * 9
    before = document(f"%%\ns: {{ early(); }} {row}'b' 'x' | {row}'c' ;\n", "g.y")
    assert f"s: {row}{{ early(); }} 'b'" in apply_fix(before, "move-action").document.text


def test_every_rule_of_a_conflict_is_tried_for_inlining():
    others = "".join(f"{name}: '{name}' ;\n" for name in "pqrt")
    before = document(f"%%\ns: x 'b' 'b' | p q r t 'b' 'c' ;\nx: p q r t ;\n{others}", "g.y")
    assert "x:" not in apply_fix(before, "inline-rule").document.text
