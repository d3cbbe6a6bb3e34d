"""The parses that Earley's parser passes over."""

import pytest

from grammar_core.parsing.bracketing import contrasted
from grammar_core.project.running import run_text
from support.lark_runs import document_of

SUMS = 'start: e\ne: e "+" e | N\nN: /[0-9]+/\n%ignore " "\n'


def run(grammar, text, **settings):
    return run_text(document_of(grammar, **settings), text, scan=True)


def test_a_fork_has_its_place_and_the_other_tree():
    outcome = run(SUMS, "1 + 2 + 3")
    (fork,) = outcome.forks
    assert fork.offset == 6
    assert contrasted(outcome.trees[0], fork.other_tree()) == ('[N "+" N] "+" N', 'N "+" [N "+" N]')


@pytest.mark.parametrize(
    ("rules", "text", "note"),
    [
        ('start: a | b\na: "x"\nb: "x"', "x", "`b` lost to `a`"),
        ('start: a b\na: "x" "y"?\nb: "y"? "z"', "xyz", 'leaving out `"y"?` lost to taking `"y"?`'),
        ('start: ("x"+)+', "xx", "a second way to match"),
    ],
)
def test_the_ways_are_the_authors_own(rules, text, note):
    assert [note in found.message for found in run(rules, text).notes] == [True]


def test_the_other_tree_can_have_other_tokens():
    outcome = run('start: "<" ("ta" | "tata")+ ">"', "<tata>")
    cuts = [tree.leaves[1:-1] for tree in (outcome.trees[0], outcome.forks[0].other_tree())]
    assert sorted(cuts) == [['"ta"', '"ta"'], ['"tata"']]


@pytest.mark.parametrize("rules", ['start: a | b\na: "x"\nb.2: "x"', 'start: A | B\nA: "x"\nB.2: /x/'])
def test_a_priority_leaves_no_fork(rules):
    outcome = run(rules, "x")
    assert outcome.is_settled and not outcome.forks


def test_ignored_text_after_a_recursive_start_is_no_fork():
    assert not run('start: "(" start end | "x"\nend: ")"\n%ignore " "', "( ( x ) ) ").forks


def test_an_exponential_forest_gives_few_forks():
    assert 1 <= len(run(SUMS, "+".join("1" * 40)).forks) <= 2


def test_a_cycle_is_not_gone_round_for_ever():
    outcome = run('start: a\na: b | "x"\nb: a', "x")
    assert outcome.accepted and len(outcome.forks) <= 1
