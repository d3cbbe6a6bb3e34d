"""What Earley's parser says about the number of parses, against a count by brute force."""

import re
from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest

from grammar_core.project.running import run_text
from support.grammars import as_bnf, productive_rules, sentences
from support.screens import document

MOST = 3


def notes(grammar, text, name="g.grammar", most=10, **settings):
    outcome = run_text(document(grammar, name, **settings), text, "earley", most=most, needs_steps=False)
    assert outcome.accepted
    return " ".join(note.message for note in outcome.notes)


def brute_force_counter(rules):
    """Gives a function that counts the parses of a word. Words share the work on their common parts."""

    @cache
    def trees(symbol, word, height):
        """How many there are of at most that height, up to `MOST + 1`; and the height of the tallest."""
        if symbol not in rules:
            return int(word == (symbol,)), 0
        found = [sequences(body, word, height - 1) for body in rules[symbol]] if height else []
        return summed((count, tallest + 1) for count, tallest in found)

    @cache
    def sequences(body, word, height):
        if not body:
            return int(not word), 0
        cuts = range(len(word) + 1)
        splits = [(trees(body[0], word[:at], height), sequences(body[1:], word[at:], height)) for at in cuts]
        return summed((left[0] * right[0], max(left[1], right[1])) for left, right in splits)

    def summed(parts):
        real = [part for part in parts if part[0]]
        return min(sum(count for count, _ in real), MOST + 1), max((tallest for _, tallest in real), default=0)

    def parses(word):
        """None for infinitely many. In a tree taller than `bound`, some rule stands twice over the same tokens."""
        bound = len(rules) * (len(word) + 1)
        count, tallest = trees("S", word, 2 * bound)
        return None if tallest > bound else count

    return parses


def test_the_count_is_that_of_brute_force():
    random, met = Random(26), Counter()
    for _ in range(150):
        rules = productive_rules(random, terminals="ab", longest=2, empty=0.1)
        checked, kinds = document(f"# gramlens: terminals=words\n{as_bnf(rules)}"), set()
        brute_force_count = brute_force_counter(rules)
        for word in sorted(sentences(rules, 3)["S"])[:6]:
            outcome = run_text(checked, " ".join(word), "earley", most=MOST, needs_steps=False)
            told = re.search(r"it has (.+?) parses", " ".join(note.message for note in outcome.notes))
            count = brute_force_count(word)
            expected = {None: "infinitely many", 1: None, MOST + 1: f"more than {MOST}"}.get(count, str(count))
            assert (told and told[1]) == expected, (rules, word)
            assert outcome.trees
            kinds.add(count)
        met.update(kinds)
        met["only some inputs use the cycle"] += None in kinds and len(kinds) > 1
    assert all(met[kind] >= 3 for kind in (None, 1, 2, MOST + 1, "only some inputs use the cycle")), met


def test_a_cycle_counts_only_if_a_whole_parse_uses_it():
    grammar = "S → A x | a y\nA → A | a"
    assert "infinitely many parses, since `A` can derive just itself" in notes(grammar, "a x")
    assert notes(grammar, "a y") == ""


@pytest.mark.parametrize("order", ["E | C", "C | E"])
def test_a_cycle_is_found_in_a_parse_that_is_not_shown(order):
    assert "infinitely many" in notes(f"S → {order}\nE → E E | a\nC → C | a a a a", "a a a a", most=1)


def test_a_repetition_of_nothing_is_named_as_written():
    assert "repeats something that can be empty" in notes('s = { [ "a" ] } ;', "a", "g.ebnf")


def test_a_search_for_a_cycle_that_is_cut_short_gives_no_exact_count():
    grammar, text = "S → S S | a | C b\nC → C | c", "a " * 30
    assert notes(grammar, text, most=1) == "The input is ambiguous: it has more than 1 parse."
    told = notes(grammar, text, most=1, limits={"parse-steps": 2000})
    assert "at least 2 parses" in told
    assert "limits.parse-steps" in told


def test_the_end_marker_is_read_as_often_as_the_rules_name_it():
    for count, text in product(range(7), "ab"):
        checked = document(f"%token END 0\n%%\ns: 'a' {'END ' * count} | 'b' t ;\nt: END t | 'c' ;", "g.y")
        assert run_text(checked, text, "earley").accepted == (text == "a")
