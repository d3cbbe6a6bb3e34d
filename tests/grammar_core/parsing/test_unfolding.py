from grammar_core.model.sites import InRule
from grammar_core.parsing.unfolding import Unfolding
from support.screens import document


def _comparisons(length):
    grammar, names = document('start: ((A+ B?)+ B?)* B\nA: "a"\nB: "b"\n', "g.lark").grammar, []
    unfolding = Unfolding(grammar, lambda name: names.append(name) or name)
    assert unfolding.reading(unfolding.choices(InRule(0)), (*"A" * length, "B"))
    return len(names)


def test_nested_loops_take_linear_work():
    assert _comparisons(200) < 11 * _comparisons(20)
