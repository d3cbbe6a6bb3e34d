"""The constructions against Python's `re`, and against the figures of the Dragon Book."""

import re
from itertools import combinations, permutations, product
from random import Random

import pytest

from gramlens.views.automata import Constructions
from grammar_core.automata.patterns import Patterns
from grammar_core.base.bits import members
from grammar_core.base.budget import Limits
from grammar_core.dialects.lex.patterns import PatternOptions, meaning_of
from grammar_core.model.chars import UNICODE, of_ranges
from grammar_core.model.lexspec import LexSpec
from grammar_core.model.regex import spell
from support.flex import random_pattern
from support.screens import document

STRINGS = ["".join(signs) for length in range(6) for signs in product("abcé", repeat=length)]


def regex_of(pattern):
    return meaning_of(PatternOptions(Limits(), size=UNICODE), {}, pattern, False).pattern


def automata_of(pattern):
    return Constructions(Patterns(LexSpec((), ()), Limits()).written_out(regex_of(pattern)), UNICODE, 5000)


@pytest.mark.parametrize("seed", range(60))
def test_all_constructions_accept_what_re_accepts(seed):
    pattern = random_pattern(Random(seed))
    automata = automata_of(pattern)
    wanted = [text for text in STRINGS if re.fullmatch(pattern, text)]
    assert [text for text in STRINGS[:341] if automata.nfa.matches(text)] == [each for each in wanted if len(each) < 5]
    for dfa, _, _ in automata.dfas.values():
        assert [text for text in STRINGS if dfa.matches(text)] == wanted
    assert all(re.fullmatch(pattern, text) for text in automata.minimal.dfa.shortest(5))
    assert automata_of(spell(regex_of(pattern))).as_json()["minimal"]["moves"] == automata.as_json()["minimal"]["moves"]


@pytest.mark.parametrize("seed", range(30))
def test_no_two_states_of_a_minimal_dfa_are_alike(seed):
    pattern = random_pattern(Random(seed), 2)
    dfa = automata_of(pattern).minimal.dfa
    futures = [
        [bool(re.fullmatch(pattern, dfa.example(state) + rest)) for rest in STRINGS] for state in range(len(dfa.sets))
    ]
    assert all(one != other for one, other in combinations(futures, 2))


@pytest.mark.parametrize("seed", range(20))
def test_a_rules_overlaps_are_those_that_re_finds(seed):
    random = Random(seed)
    patterns = [random_pattern(random).replace("é", "d") for _ in range(4)]  # flex reads bytes
    words = ["".join(signs) for length in range(1, 5) for signs in product("abcd", repeat=length)]
    overlap = document("%%\n" + "".join(f"{each} ;\n" for each in patterns), "s.l").analysis.token_overlap
    for one, other in permutations(range(4), 2):
        shared = [word for word in words if all(re.fullmatch(patterns[each], word) for each in (one, other))]
        example = overlap.overlaps(one).get(other)
        assert example is not None or not shared, patterns
        if example is not None and example.isalpha() and example != "ε":
            assert all(re.fullmatch(patterns[each], example) for each in (one, other)), patterns
            assert all(len(example) <= len(word) for word in shared), patterns


def test_the_example_of_the_dragon_book():
    automata = automata_of("(a|b)*abb")
    figures = automata.as_json()
    assert [figures[kind]["states"] for kind in ("nfa", "dfa", "direct", "minimal")] == [11, 5, 4, 4]
    assert figures["dfa"]["sets"] == [
        [0, 1, 2, 4, 7],
        [1, 2, 3, 4, 6, 7, 8],
        [1, 2, 4, 5, 6, 7],
        [1, 2, 4, 5, 6, 7, 9],
        [1, 2, 4, 5, 6, 7, 10],
    ]
    assert figures["direct"]["followpos"] == [[1, 2, 3], [1, 2, 3], [4], [5], [6], []]
    assert (members(automata.positions.tree.firstpos), members(automata.positions.tree.lastpos)) == ([0, 1, 2], [4])
    assert automata.minimal.partitions == [[[0, 1, 2, 3], [4]], [[0, 1, 2], [3], [4]], [[0, 2], [1], [3], [4]]]


def test_sets_of_characters_against_python_sets():
    random = Random(1)
    for _ in range(200):
        ranges = [[sorted(random.choices(range(20), k=2)) for _ in range(random.randrange(4))] for _ in range(2)]
        (one, other), (ours, theirs) = (
            map(of_ranges, ranges),
            ({p for a, b in each for p in range(a, b + 1)} for each in ranges),
        )
        for chars, wanted in (
            (one.union(other), ours | theirs),
            (one.without(other), ours - theirs),
            (one.complement(15), set(range(15)) - ours),
        ):
            assert {point for point in range(25) if chars.has(point)} == wanted
