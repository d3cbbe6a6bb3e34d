"""The shape that all LR automata have here.

The full table of transitions is never built: it is mostly the same few hundred keyword shifts, over and over. Instead a
state has a few bundles of moves, each on a set of symbols, and states share their bundles.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from grammar_core.analysis.lr.closure import Closure, Closures
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, members


class Fan:
    """The states that some prefixes lead to when they, and no others, move."""

    __slots__ = ("bundles", "made", "prefixes", "targets")

    def __init__(self, prefixes: tuple[Prefix, ...]) -> None:
        self.prefixes = prefixes
        self.targets: dict[int, State] = {}
        self.made: Bits = 0
        """The keys of `targets`."""
        self.bundles: dict[Bits, Bundle] = {}


class Bundle:
    """The moves of a fan on some of its symbols."""

    __slots__ = ("fan", "sources", "symbols")

    def __init__(self, fan: Fan, symbols: Bits) -> None:
        self.fan = fan
        self.symbols = symbols
        self.sources: list[list[State]] = []
        """The states that have this bundle, in groups whose kernels call the same nonterminals."""


class State:
    __slots__ = ("bundles", "closure", "entry", "kernel", "number", "parent", "symbol", "symbols")

    def __init__(self, number: int, kernel: tuple[Prefix, ...], entry: Fan | None, symbol: int) -> None:
        self.number = number
        self.kernel = kernel
        self.entry = entry
        self.symbol = symbol
        """The symbol by which the state is entered, through the fan `entry`."""
        self.parent: State | None = None
        """The state that first led here."""
        self.closure: Closure | None = None
        self.bundles: list[Bundle] = []
        self.symbols: Bits = 0
        """All that it can move on."""

    def goto(self, symbol: int) -> "State | None":
        return next((bundle.fan.targets[symbol] for bundle in self.bundles if bundle.symbols >> symbol & 1), None)

    def moves(self, among: Bits = -1) -> "Iterator[tuple[int, State]]":
        for bundle in self.bundles:
            for symbol in members(bundle.symbols & among):
                yield symbol, bundle.fan.targets[symbol]

    def predecessors(self) -> "list[State]":
        bundles = self.entry.bundles.values() if self.entry else ()
        entering = [bundle for bundle in bundles if bundle.symbols >> self.symbol & 1]
        return [state for bundle in entering for group in bundle.sources for state in group]

    @property
    def prefixes(self) -> list[Prefix]:
        return [*self.kernel, *(self.closure.roots if self.closure else ())]


class Automaton(NamedTuple):
    sets: Sets
    closures: Closures
    states: list[State]
    lookahead: Callable[[State, Prefix], Bits]
    """The tokens that can follow the items of a prefix, of the kernel or of the closure, in a state."""
    connected: bool = True
    """Whether every state is known to be reachable from the first."""
