"""Conflicts as an author meets them: one for each pair of competing items, however many states repeat it."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.lr.table import Table
from grammar_core.base.bits import Bits, members
from grammar_core.base.budget import checkpoint
from grammar_core.base.lazy import lazy

_MOST_RIVALS = 50
"""Of more reductions in one state, the later ones count as rivals only if they win a token. Pairs grow as a square."""


class Conflict(NamedTuple):
    reduced: int
    """The production that is complete. Of two, it is the later one, which loses."""
    rival: int
    dot: int
    """Where the rival's dot is: before the token to shift, or at its end."""
    shifts: bool
    tokens: Bits
    places: list[tuple[State, Bits]]
    """States in rising order, each with tokens; the conflict is there if they include one of its own."""

    @property
    def states(self) -> Iterator[State]:
        return (state for state, tokens in self.places if tokens & self.tokens)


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
        """Those whose reduction is contested."""
        return sorted({*self._with_shifts, *self._with_reductions})

    def tokens(self, production: int, shifts: bool) -> Bits:
        found = 0
        for clash in (self._with_shifts if shifts else self._with_reductions).get(production, {}).values():
            found |= clash.tokens
        return found

    def shifting(self, production: int) -> Iterator[tuple[Prefix, Bits, list[tuple[State, Bits]]]]:
        """Its rivals, with their tokens and places. Those that have read most come first, as nearest to the cause."""
        clashes = self._with_shifts.get(production, {})
        for prefix, clash in sorted(clashes.items(), key=lambda entry: (-entry[0].dot, entry[0].head)):
            yield prefix, clash.tokens, clash.places

    def shift_reduce(self, production: int) -> Iterator[Conflict]:
        for prefix, tokens, places in self.shifting(production):
            for token in members(tokens):
                for rival in prefix.next[token].productions(self.table.cfg):
                    yield Conflict(production, rival, prefix.dot, True, 1 << token, places)

    def reduce_reduce(self, production: int) -> Iterator[Conflict]:
        for rival, clash in sorted(self._with_reductions.get(production, {}).items()):
            yield Conflict(production, rival, len(self.table.cfg.bodies[rival]), False, clash.tokens, clash.places)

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
