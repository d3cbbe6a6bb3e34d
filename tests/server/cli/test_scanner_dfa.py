"""`scan --dfa` against the Dragon Book, and against Python's `re` on every short string."""

import json
import re
from itertools import combinations, product
from random import Random

import pytest

from gramlens.views.scanner_dfa import MinimalScanner
from support.flex import random_pattern
from support.screens import document

SIGNS = "abcx\n"
STRINGS = ["".join(signs) for length in range(5) for signs in product(SIGNS, repeat=length)]


def test_the_three_patterns_of_the_dragon_book_keep_their_six_states(gramlens, tmp_path):
    """The book calls them 0137, 247, 8, 7, 58 and 68."""
    (tmp_path / "s.l").write_text("%%\na return P1;\nabb return P2;\na*b+ return P3;\n")
    assert gramlens("scan", "s.l", "--dfa").stdout.splitlines()[1:] == [
        "State  Accepts  a  b",
        "→0              1  2",
        "1      P1       3  4",
        "2      P3          2",
        "3               3  2",
        "4      P3          5",
        "5      P2          2",
    ]


@pytest.mark.parametrize("format_", ["text", "dot", "json"])
def test_a_space_can_be_seen(gramlens, tmp_path, format_):
    (tmp_path / "s.l").write_text('%%\n" " return ONE;\nx[ a] return TWO;\n')
    said = gramlens("scan", "s.l", "--dfa", "--format", format_).stdout
    assert "␣" in said
    assert "\\ " not in said


def test_each_condition_has_its_start_and_what_is_no_dfa_is_said(gramlens, tmp_path):
    (tmp_path / "s.l").write_text("%x C\n%%\n^a BEGIN(C);\nb/c ;\n<C>c BEGIN(INITIAL);\n")
    said = gramlens("scan", "s.l", "--dfa")
    assert [line.split()[0] for line in said.stdout.splitlines()[2:5]] == ["INITIAL→0", "INITIAL^→1", "C→2"]
    assert "trailing context" in said.stderr
    assert json.loads(gramlens("scan", "s.l", "--dfa", "--format=json").stdout)["starts"][2]["state"] == 2


def test_flags_that_do_not_go_together(gramlens, tmp_path):
    (tmp_path / "s.l").write_text("%%\na ;\n")
    assert "takes no input" in gramlens("scan", "s.l", "a", "--dfa", status=2).stderr
    assert "needs --dfa" in gramlens("scan", "s.l", "a", "--format=dot", status=2).stderr


@pytest.mark.parametrize("seed", range(40))
def test_the_earliest_rule_that_matches_wins_and_no_two_states_are_alike(seed):
    random = Random(seed)
    patterns = [random_pattern(random, 2) for _ in range(3)]
    text = "%%\n" + "".join(f"{pattern} return R{number};\n" for number, pattern in enumerate(patterns))
    dfa = MinimalScanner(document(text, "s.l")).as_json()
    moves = {
        (state, sign): target
        for state, _, target, ranges in dfa["moves"]
        for sign in SIGNS
        if any(low <= ord(sign) <= high for low, high in ranges)
    }

    def winner(state, string):
        for sign in string:
            state = moves.get((state, sign))
        return [] if state is None else dfa["rules"][state]

    for string in STRINGS:
        assert winner(0, string) == [f"R{n}" for n, each in enumerate(patterns) if re.fullmatch(each, string)][:1]
    for pair in combinations(range(dfa["states"]), 2):
        reached = [pair]
        for one, other in reached:
            reached += {(moves.get((one, sign)), moves.get((other, sign))) for sign in SIGNS} - set(reached)
        assert any(winner(one, "") != winner(other, "") for one, other in reached)
