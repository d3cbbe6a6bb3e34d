"""Walks two LR automata together, over the same symbols, to the places where they act differently.

If there is no such place, the two parsers make the same moves on every input.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import Symbols
from grammar_core.analysis.lr.automaton import Fan, Peers, State
from grammar_core.analysis.lr.table import complete_items
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import Bits, key_of, members, union
from grammar_core.comparison.table_parser import TableParser
from grammar_core.parsing.lr_machine import ERROR, SHIFT

_Pair: TypeAlias = tuple[State, State]
_PLACES_TO_A_KIND = 3
_STEPS_TO_A_PAIR = 5


class Divergence(NamedTuple):
    prefix: Symbols
    """The symbols on both stacks."""
    tokens: Bits


class SharedMoves:
    def __init__(self, old: TableParser, new: TableParser) -> None:
        self.old, self.new = old, new
        self._followed: dict[tuple[Fan, Fan] | tuple[Peers, Peers], Bits] = {}

    def of(self, before: State, after: State, symbols: Bits) -> Iterator[tuple[int, _Pair]]:
        """The moves of both states on `symbols`. Nearly all were followed from an earlier pair, and are left out."""
        if before.peers and after.peers:
            followed = self._followed.get((before.peers, after.peers), 0)
            shared = before.peers.closure.symbols & ~before.peers.contested
            shared &= after.peers.closure.symbols & ~after.peers.contested
            self._followed[before.peers, after.peers] = followed | symbols & shared
            symbols &= ~followed
        theirs = [bundle for bundle in after.bundles if bundle.symbols & symbols] if symbols else []
        for ours in before.bundles if symbols else ():
            left = ours.symbols & symbols
            for other in theirs if left else ():
                if common := left & other.symbols:
                    followed = self._followed.get((ours.fan, other.fan), 0)
                    self._followed[ours.fan, other.fan] = followed | common
                    old, new = self.old.table.graph.targets[ours.fan], self.new.table.graph.targets[other.fan]
                    yield from ((symbol, (old[symbol], new[symbol])) for symbol in members(common & ~followed))
                    left ^= common
                    if not left:
                        break


class Walk:
    def __init__(self, old: TableParser, new: TableParser, lengths: dict[int, int]) -> None:
        """`lengths` has the length of each symbol's shortest sentence."""
        self.old, self.new, self.lengths = old, new, lengths
        self._parents: dict[_Pair, tuple[_Pair, int] | None] = {}
        self._moves = SharedMoves(old, new)

    def divergences(self) -> Iterator[Divergence]:
        """Yields first the divergences that the fewest tokens lead to, and only a few with equal actions and tokens."""
        search, seen = BestFirst[int, tuple[_Pair, tuple[_Pair, int] | None]](), Counter[Hashable]()
        start = (self.old.bottom.state, self.new.bottom.state)
        search.add(0, (start, None), key=start)
        for length, (pair, parent) in search.take():
            self.old.budget.spend(_STEPS_TO_A_PAIR)
            self._parents[pair] = parent
            for actions, tokens in self._disagreements(*pair):
                kind = (actions, key_of(tokens))
                seen[kind] += 1
                if seen[kind] <= _PLACES_TO_A_KIND:
                    yield Divergence(self._prefix(pair), tokens)
            symbols = self.old.table.shifts(pair[0]) & self.new.table.shifts(pair[1])
            for symbol, target in self._moves.of(*pair, symbols):
                search.add(length + self.lengths[symbol], (target, (pair, symbol)), key=target)

    def _prefix(self, pair: _Pair) -> Symbols:
        symbols = []
        while parent := self._parents[pair]:
            pair, symbol = parent
            symbols.append(symbol)
        return tuple(reversed(symbols))

    def _disagreements(self, before: State, after: State) -> Iterable[tuple[Hashable, Bits]]:
        ours, theirs = _complete(self.old, before), _complete(self.new, after)
        is_plain = before not in self.old.table.decisions and after not in self.new.table.decisions
        has_same_shifts = not (before.symbols ^ after.symbols) & self.old.cfg.terminals
        if is_plain and len(ours) <= 1 and ours == theirs and has_same_shifts:
            return ()
        return disagreements(_by_key(self.old, before), _by_key(self.new, after))


def disagreements(old: dict[Hashable, Bits], new: dict[Hashable, Bits]) -> Iterator[tuple[Hashable, Bits]]:
    """Each pair of different actions in two rows of the action tables, with the tokens on which they differ.

    If both rows have a reduction, one row may reduce where the other has no action. That only puts off the error.
    """
    for first, second in ((old, new), (new, old)):
        blank = ~union(second.values())
        for action, tokens in first.items():
            differing = 0 if action == ERROR else tokens & ~second.get(action, 0)
            if action != SHIFT and action in second:
                differing &= ~blank
            for rival, taken in (*second.items(), (None, blank)) if differing else ():
                if differing & taken:
                    yield frozenset((action, rival)), differing & taken


def _key(parser: TableParser, action: int) -> Hashable:
    return action if action in (SHIFT, ERROR) else (parser.cfg.heads[action], parser.cfg.bodies[action])


def _complete(parser: TableParser, state: State) -> list[Hashable]:
    return [_key(parser, production) for production, _ in complete_items(state, parser.cfg)]


def _by_key(parser: TableParser, state: State) -> dict[Hashable, Bits]:
    row: dict[Hashable, Bits] = {}
    for action, tokens in parser.row(state).items():
        row[_key(parser, action)] = row.get(_key(parser, action), 0) | tokens
    return row
