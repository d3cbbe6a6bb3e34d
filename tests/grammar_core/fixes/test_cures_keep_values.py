"""Parsers built by Bison and GCC before and after a cure give the same values, and free all that they make."""

import re
from collections import Counter
from random import Random

import pytest

from grammar_core.fixes.engine.application import apply_offer, choices_of
from support.cured_parsers import ACTION, FLAVOURS, KINDS, as_program, built, inputs, results, rules_of_kind
from support.grammars import rules_of, sentences
from support.screens import document

BOUND = 7
KEEP_VALUES = ("", "an action runs later")


def conflicts_in(warnings):
    return sum(int(found[1]) for warning in warnings if (found := re.match(r"(\d+) \w+/reduce", warning)))


def compare(kind, flavour, seed, folder, most=1):
    """Returns the titles of the cures that were compared."""
    random = Random(f"{kind} {flavour} {seed}")
    rules = rules_of_kind(kind, random)
    before = document(as_program(rules, flavour, random), "g.y")
    offers = choices_of(before, "cure-conflict")[:most] if not before.analysis.lr_cycles or kind in KINDS else []
    if not offers:
        return []
    plain = {name: [tuple(symbol for symbol in body if symbol != ACTION) for body in rules[name]] for name in rules}
    words = inputs(sentences(plain, BOUND)["S"])
    program, old_warnings = built(before.text, folder / "before")
    old = results(program, words)
    for number, offer in enumerate(offers):
        after = apply_offer(before, offer).document
        told = f"{offer.title}\n{before.text[before.text.index('%%') :].split('%%')[1]}{after.text.split('%%')[1]}"
        assert sentences(rules_of(after.grammar), BOUND)["top"] == sentences(rules_of(before.grammar), BOUND)["top"], (
            told
        )
        program, warnings = built(after.text, folder / f"after{number}")
        assert conflicts_in(warnings) == conflicts_in(old_warnings) - offer.gain < conflicts_in(old_warnings), told
        assert not [warning for warning in Counter(warnings) - Counter(old_warnings) if "conflict" not in warning], told
        for word, new in results(program, words).items():
            assert new.leaks == 0, (word, told)
            assert new.accepted or not old[word].accepted, (word, told)
            if old[word].accepted and offer.caution in KEEP_VALUES:
                assert new.value == old[word].value, (word, told)
                assert offer.caution or new.effects == old[word].effects, (word, told)
    return [offer.title for offer in offers]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind(kind, tmp_path):
    flavours = [flavour for flavour in FLAVOURS if flavour != "variant"]
    assert compare(kind, flavours[list(KINDS).index(kind) % len(flavours)], 0, tmp_path, most=2)


@pytest.mark.parametrize("kind", ["empty too early", "adjacent optionals"])
def test_values_that_can_only_be_moved(kind, tmp_path):
    assert compare(kind, "variant", 0, tmp_path)


def test_random_grammars(tmp_path_factory):
    compared = [compare("random", "union", seed, tmp_path_factory.mktemp("cure")) for seed in range(25)]
    assert sum(map(bool, compared)) >= 5
