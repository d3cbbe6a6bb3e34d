"""Sentences through some productions that differ widely, for when the parser reads the shortest ones in another way."""

from collections.abc import Container, Iterator
from itertools import zip_longest
from random import Random

from grammar_core.generation.part_grammar import DOUBTFUL, IMPOSSIBLE
from grammar_core.sentences.derivations import Derivation, Derivations, Sidetracks, Turn

_MOST_SIDETRACKS = 4


def variations(derivations: Derivations, productions: list[int]) -> Iterator[Derivation]:
    """An endless stream that takes turns among other contents, other places, and both at random."""
    streams = (
        _with_one_sidetrack(derivations, min(productions, key=derivations.least)),
        _in_other_places(derivations, productions),
        _at_random(derivations, productions),
    )
    for turn in zip_longest(*streams):
        yield from filter(None, turn)


def after_tokens(derivations: Derivations, productions: list[int], tokens: Container[str]) -> Iterator[Derivation]:
    """The places within a production that has one of the tokens earlier in its body, by length."""
    cfg = derivations.cfg
    for weight, production, route in derivations.surroundings(productions):
        before = cfg.bodies[route[-1].production][: route[-1].position] if route else cfg.bodies[production]
        if weight < IMPOSSIBLE and any(cfg.names[symbol] in tokens for symbol in before):
            yield derivations.derive(production, (), route)


def _with_one_sidetrack(derivations: Derivations, production: int) -> Iterator[Derivation]:
    """The junctions nearest to the production come first."""
    junctions = derivations.derive(production).junctions
    for rank in range(1, max(map(len, junctions), default=0)):
        for at, options in enumerate(junctions):
            if rank < len(options) and options[rank].extra < DOUBTFUL:
                yield derivations.derive(production, ((at, rank),))


def _in_other_places(derivations: Derivations, productions: list[int]) -> Iterator[Derivation]:
    for weight, production, route in derivations.surroundings(productions):
        if weight >= IMPOSSIBLE:
            return
        _, user, at = route[-1] if route else Turn(0, -1)
        if not route or derivations.users[derivations.cfg.bodies[user][at]] != (user, at):
            yield derivations.derive(production, (), route)


def _at_random(derivations: Derivations, productions: list[int]) -> Iterator[Derivation]:
    """Each sidetrack comes after the last, and most often soon after."""
    random = Random(0)
    productions = [production for production in productions if derivations.least(production) < IMPOSSIBLE]
    while True:
        production, at = random.choice(productions), -1
        sidetracks: Sidetracks = ()
        derivation = derivations.derive(production)
        for _ in range(random.randint(1, _MOST_SIDETRACKS)):
            if later := len(derivation.junctions) - at - 1:
                at += 1 + min(random.randrange(later), random.randrange(later))
                light = sum(option.extra < DOUBTFUL for option in derivation.junctions[at])
                sidetracks += ((at, random.randrange(1, light) if light > 1 else 0),)
                derivation = derivations.derive(production, sidetracks)
        yield derivation
