"""Conflicts as an author meets them: one for each pair of competing items, however many states repeat it."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.lr.table import Table
from grammar_core.base.bits import Bits, members, union
from grammar_core.base.budget import checkpoint
from grammar_core.base.lazy import lazy

_MOST_RIVALS = 50
"""Pairs grow as a square. So past this many reductions in a state, a later one is a rival only if it wins a token."""


class Conflict(NamedTuple):
    reduced: int
    """The production that is complete. Of two, it is the later one, which loses."""
    rival: int
    dot: int
    """Where the rival's dot is: before the token to shift, or at its end."""
    shifts: bool
    tokens: Bits
    places: list[tuple[State, Bits]]
    """States in rising order, each with a set of tokens. The conflict is in the states whose set meets `tokens`."""

    @property
    def states(self) -> Iterator[State]:
        return (state for state, tokens in self.places if tokens & self.tokens)


def pairs(
    cfg: Cfg, production: int, rival: Prefix | int, tokens: Bits, places: list[tuple[State, Bits]]
) -> Iterator[Conflict]:
    """The conflicts of a reduction with the items of a prefix that shift `tokens`, or with another reduction."""
    if isinstance(rival, int):
        yield Conflict(production, rival, len(cfg.bodies[rival]), False, tokens, places)
        return
    for token in members(tokens):
        for other in rival.next[token].productions(cfg):
            yield Conflict(production, other, rival.dot, True, 1 << token, places)


class _Clash:
    __slots__ = ("places", "tokens")

    def __init__(self) -> None:
        self.tokens: Bits = 0
        self.places: list[tuple[State, Bits]] = []


class Conflicts:
    """One slip in a large grammar can make pairs by the ten thousand, so they are spelled out only on demand."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.lacks_pairs = False
        """Whether a state has so many reductions that some pairs of them are left out. Each reduction is in a pair."""
        self._with_shifts: dict[int, dict[Prefix, _Clash]] = {}
        self._with_reductions: dict[int, dict[int, _Clash]] = {}
        for state in table.conflicted:
            checkpoint()
            self._note(state)

    def _note(self, state: State) -> None:
        actions = self.table.decisions[state]
        earlier: list[tuple[int, Bits]] = []
        taken = unpaired = 0
        for production, tokens in actions.reductions.items():
            if contested := tokens & actions.shifts:
                clashes = self._with_shifts.setdefault(production, {})
                for prefix in state.prefixes:
                    if common := prefix.symbols & contested:
                        _add(clashes.get(prefix) or clashes.setdefault(prefix, _Clash()), state, common)
            for rival, theirs in earlier if tokens & taken else ():
                if common := tokens & theirs:
                    _add(self._with_reductions.setdefault(production, {}).setdefault(rival, _Clash()), state, common)
            self.lacks_pairs |= bool(tokens & unpaired)
            if len(earlier) < _MOST_RIVALS or tokens & ~taken:
                earlier.append((production, tokens))
            else:
                unpaired |= tokens
            taken |= tokens

    @lazy
    def productions(self) -> list[int]:
        """The productions whose reduction is contested."""
        return sorted({*self._with_shifts, *self._with_reductions})

    def tokens(self, production: int, shifts: bool) -> Bits:
        clashes = (self._with_shifts if shifts else self._with_reductions).get(production, {})
        return union(clash.tokens for clash in clashes.values())

    def shifting(self, production: int) -> Iterator[tuple[Prefix, Bits, list[tuple[State, Bits]]]]:
        """The prefixes that shift against a reduction, longest first, since that is the nearest to the cause."""
        clashes = self._with_shifts.get(production, {})
        for prefix, clash in sorted(clashes.items(), key=lambda entry: (-entry[0].dot, entry[0].head)):
            yield prefix, clash.tokens, clash.places

    def shift_reduce(self, production: int) -> Iterator[Conflict]:
        for prefix, tokens, places in self.shifting(production):
            yield from pairs(self.table.cfg, production, prefix, tokens, places)

    def reduce_reduce(self, production: int) -> Iterator[Conflict]:
        for rival, clash in sorted(self._with_reductions.get(production, {}).items()):
            yield from pairs(self.table.cfg, production, rival, clash.tokens, clash.places)

    def between(self, production: int, rival: int, dot: int) -> Conflict:
        body = self.table.cfg.bodies[rival]
        if dot == len(body):
            clash = self._with_reductions[production][rival]
            return Conflict(production, rival, dot, False, clash.tokens, clash.places)
        clashes = self._with_shifts[production].items()
        cfg = self.table.cfg
        clash = next(clash for prefix, clash in clashes if prefix.dot == dot and rival in prefix.productions(cfg))
        return Conflict(production, rival, dot, True, 1 << body[dot], clash.places)

    def __iter__(self) -> Iterator[Conflict]:
        for production in self.productions:
            yield from self.shift_reduce(production)
            yield from self.reduce_reduce(production)


def _add(clash: _Clash, state: State, tokens: Bits) -> None:
    clash.tokens |= tokens
    clash.places.append((state, tokens))
