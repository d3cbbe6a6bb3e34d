"""FIRST and FOLLOW as they are worked out by hand: pass after pass over the productions, until nothing changes.

A pass takes the productions in the order of the file, and uses what it has found so far, as Cooper and Torczon do.
`First` and `Follow` reach the same sets without repeating work, and so have no rounds to show.
"""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.analysis.cfg import END
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits
from grammar_core.base.budget import LimitExceeded, checkpoint


class Round(NamedTuple):
    tokens: list[Bits]
    """The set of each symbol."""
    nullable: frozenset[int] = frozenset()
    """In a round of FIRST, the symbols whose sets have ε."""


def first_rounds(sets: Sets, most_steps: int) -> list[Round]:
    """The rounds from the empty sets to the last one that adds something. Raises `LimitExceeded`."""
    cfg = sets.cfg
    first = [1 << symbol & cfg.terminals for symbol in range(len(cfg.names))]
    nullable: set[int] = set()
    rounds = [Round(first.copy())]
    for productions in _passes(sets, most_steps):
        for production in productions:
            head = cfg.heads[production]
            for symbol in cfg.bodies[production]:
                first[head] |= first[symbol]
                if symbol not in nullable:
                    break
            else:
                nullable.add(head)
        if (latest := Round(first.copy(), frozenset(nullable))) == rounds[-1]:
            break
        rounds.append(latest)
    return rounds


def follow_rounds(sets: Sets, most_steps: int, of_terminals: bool = False) -> list[Round]:
    """The rounds from FOLLOW(start) = {$} to the last one that adds something. Raises `LimitExceeded`."""
    cfg = sets.cfg
    follow = [0] * len(cfg.names)
    for production in cfg.alternatives[cfg.accept]:
        follow[cfg.bodies[production][-2]] = 1 << END
    rounds = [Round(follow.copy())]
    for productions in _passes(sets, most_steps):
        for production in (production for production in productions if cfg.heads[production] in sets.reachable):
            trailer = follow[cfg.heads[production]]
            for symbol in reversed(cfg.bodies[production]):
                if of_terminals or symbol > cfg.accept:
                    follow[symbol] |= trailer
                trailer = trailer | sets.first[symbol] if symbol in sets.nullable else sets.first[symbol]
        if follow == rounds[-1].tokens:
            break
        rounds.append(Round(follow.copy()))
    return rounds


def _passes(sets: Sets, most_steps: int) -> Iterator[list[int]]:
    """The productions again and again, without the one that gramlens adds. Each counts as a step."""
    cfg = sets.cfg
    productions = [production for production in cfg.productions if cfg.heads[production] != cfg.accept]
    for _ in range(most_steps // max(len(productions), 1)):
        checkpoint()
        yield productions
    raise LimitExceeded(f"The rounds take more than {most_steps:,} steps", "parse_steps")
