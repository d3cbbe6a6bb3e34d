"""The LL(1) table: for each nonterminal and next token, the alternatives that are selected."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, members, overlap
from grammar_core.base.budget import checkpoint


class Ll1Conflict(NamedTuple):
    earlier: int
    later: int
    tokens: Bits
    through_follow: Bits
    """Those of `tokens` that select one of the two only because it can be empty: FIRST/FOLLOW, not FIRST/FIRST."""


class Ll1Table:
    def __init__(self, sets: Sets) -> None:
        self.sets = sets
        self.select = {production: sets.select(production) for production in sets.cfg.productions}
        self.contested: dict[int, Bits] = {}
        """For each nonterminal that has any, the tokens whose cell holds more than one alternative."""
        for nonterminal in sets.cfg.nonterminals[1:]:
            if twice := overlap(self.select[production] for production in sets.cfg.alternatives[nonterminal]):
                self.contested[nonterminal] = twice

    @property
    def conflict_count(self) -> int:
        return sum(tokens.bit_count() for tokens in self.contested.values())

    def row(self, nonterminal: int) -> dict[int, list[int]]:
        cells: dict[int, list[int]] = {}
        for production in self.sets.cfg.alternatives[nonterminal]:
            for token in members(self.select[production]):
                cells.setdefault(token, []).append(production)
        return cells

    def conflicts(
        self, nonterminal: int, kin: Callable[[int], object] = int, most: int | None = None
    ) -> Iterator[Ll1Conflict]:
        """The conflicts of each alternative with the earlier ones, except those for which `kin` gives the same value.

        The pairs grow as a square. So once an alternative has `most`, it gets only pairs that show a further token.
        """
        cfg = self.sets.cfg
        contested = self.contested.get(nonterminal, 0)
        rivals = [production for production in cfg.alternatives[nonterminal] if self.select[production] & contested]
        families: dict[object, list[int]] = {}
        taken: Bits = 0
        for later in rivals:
            checkpoint()
            own = kin(later)
            others = (earlier for key, family in families.items() if key != own for earlier in family)
            untold = self.select[later] & taken
            for count, earlier in enumerate(other for other in others if self.select[other] & self.select[later]):
                if most is None or count < most or self.select[earlier] & untold:
                    untold &= ~self.select[earlier]
                    yield self.conflict(earlier, later)
                elif not untold:
                    break
            taken |= self.select[later]
            families.setdefault(own, []).append(later)

    def conflict(self, earlier: int, later: int) -> Ll1Conflict:
        bodies, first = self.sets.cfg.bodies, self.sets.first
        tokens = self.select[earlier] & self.select[later]
        return Ll1Conflict(earlier, later, tokens, tokens & ~(first.of(bodies[earlier]) & first.of(bodies[later])))
