"""Where one nonterminal directly follows another, so that no token marks the end of the first."""

from typing import NamedTuple

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, members


class Adjacency(NamedTuple):
    """In a production, `right` comes after `left`, with nothing between them but what can be empty."""

    production: int
    place: int
    """The place of `left` in the body."""
    left: int
    right: int


class Adjacencies:
    def __init__(self, sets: Sets) -> None:
        self.sets = sets
        self._after: dict[int, list[Adjacency]] = {}
        self._followed: Bits = 0
        """The symbols that have something in `_after`."""
        self._ended = Digraph[int](self._define)
        self._around: dict[Bits, list[Adjacency]] = {}

    def can_end(self, inner: int, outer: int) -> bool:
        """Whether `inner` is `outer`, or can be the last symbol of something that `outer` derives."""
        return bool(self._ended[inner] >> outer & 1)

    def sources(self, tokens: Bits, one: int, other: int) -> list[tuple[Adjacency, Bits]]:
        """The adjacencies that let `tokens` follow a rule that both `one` and `other` can end, each with its tokens.

        A token goes with its innermost adjacency, and is left out if it has none.
        """
        outers = self._ended[one] & self._ended[other] & self._followed
        if outers not in self._around:
            inner_first = sorted(members(outers), key=lambda outer: -self._ended[outer].bit_count())
            self._around[outers] = [adjacency for outer in inner_first for adjacency in self._after[outer]]
        found, first = [], self.sets.first
        for adjacency in self._around[outers]:
            if common := tokens & first[adjacency.right]:
                found.append((adjacency, common))
                if not (tokens := tokens ^ common):
                    break
        return found

    def _define(self, symbol: int) -> tuple[Bits, list[int]]:
        """Finds the rules that a symbol can end. The same walk through its uses notes what follows it."""
        cfg, nullable = self.sets.cfg, self.sets.nullable
        ended = []
        after = self._after[symbol] = []
        for production in dict.fromkeys(cfg.uses[symbol]):
            body = cfg.bodies[production]
            for place in (place for place, used in enumerate(body) if used == symbol):
                for right in body[place + 1 :]:
                    if right > cfg.accept:
                        after.append(Adjacency(production, place, symbol, right))
                        self._followed |= 1 << symbol
                    if right not in nullable:
                        break
                else:
                    ended.append(cfg.heads[production])
        return 1 << symbol, ended
