"""The shape that all LR automata have here.

The full table of transitions is never built: it is mostly the same few hundred keyword shifts, over and over. Instead a
state has a few bundles of moves, each on a set of symbols, and states share their bundles.

A state never changes, and does not know its number or its neighbours: the `Graph` does. So the automata of two versions
of a grammar can share most of their states, and both stay valid.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.lr.closure import Closure, Closures, Share
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, members


class Fan:
    """The prefixes of a state that one symbol advances. Several symbols may have the same fan.

    A fan and a symbol determine the kernel of the target, and the other way round.
    """

    __slots__ = ("prefixes",)

    def __init__(self, prefixes: tuple[Prefix, ...]) -> None:
        self.prefixes = prefixes


class Bundle:
    """The moves of a fan on some of its symbols."""

    __slots__ = ("fan", "listed", "symbols")

    def __init__(self, fan: Fan, symbols: Bits) -> None:
        self.fan = fan
        self.symbols = symbols
        self.listed: list[int] | None = None
        """The members of `symbols`, once they have been needed."""


class Peers:
    """What is common to the states that have the same nonterminals after their dots, and so the same closure.

    They also agree in `contested`: the symbols on which both their kernel and that closure move.
    """

    __slots__ = ("bundles", "calls", "closure", "contested", "shares")

    def __init__(self, calls: tuple[int, ...], closure: Closure, contested: Bits) -> None:
        self.calls = calls
        self.closure = closure
        self.contested = contested
        self.shares: list[Share] = []
        """The closure's part in the moves on the contested symbols."""
        self.bundles: list[Bundle] = []
        """The moves that the closure makes alone."""


class State:
    __slots__ = ("calls", "closure", "complete", "entry", "kernel", "own", "peers", "symbol", "symbols")

    def __init__(self, kernel: tuple[Prefix, ...], entry: Fan | None, symbol: int) -> None:
        self.kernel = kernel
        self.entry = entry
        self.symbol = symbol
        """The symbol by which the state is entered, through the fan `entry`."""
        self.calls: tuple[int, ...] = ()
        """The nonterminals after the kernel's dots."""
        self.closure: Closure | None = None
        self.complete: tuple[Prefix, ...] = ()
        """The prefixes, of the kernel or the closure, where an alternative ends."""
        self.own: Sequence[Bundle] = ()
        self.peers: Peers | None = None
        self.symbols: Bits = 0
        """The symbols that the state can move on."""

    @property
    def bundles(self) -> Sequence[Bundle]:
        return [*self.own, *self.peers.bundles] if self.peers else self.own

    @property
    def prefixes(self) -> list[Prefix]:
        return [*self.kernel, *(self.closure.roots if self.closure else ())]

    def is_inadequate(self, terminals: Bits) -> bool:
        """Whether the state needs a lookahead to choose its action."""
        complete = self.complete
        return bool(complete and (self.symbols & terminals or len(complete) > 1 or len(complete[0].complete) > 1))


Unknown: TypeAlias = tuple[Bundle | Peers | State, int]
"""A set of tokens: the lookaheads of a bundle's n-th prefix, or what follows a nonterminal that some kernels call."""


class Graph:
    """The states of one automaton, and the moves between them."""

    def __init__(self, start: State) -> None:
        self.states = [start]
        """The states, in the order of their numbers."""
        self.targets: dict[Fan, dict[int, State]] = {}
        self.entering: dict[Fan, list[Bundle]] = {}
        self.sources: dict[Bundle, list[State | Peers]] = {}
        self.members: dict[Peers, list[State]] = {}
        self.inclusions: dict[Unknown, tuple[Bits, list[Unknown]]] = {}
        """What `lalr` has worked out so far: the tokens that each unknown has outright, and those that it includes."""

    def add_move(self, source: State | Peers, bundle: Bundle) -> None:
        if bundle not in self.sources:
            self.entering.setdefault(bundle.fan, []).append(bundle)
        self.sources.setdefault(bundle, []).append(source)

    def goto(self, state: State, symbol: int) -> State | None:
        for bundle in state.bundles:
            if bundle.symbols >> symbol & 1:
                return self.targets[bundle.fan][symbol]
        return None

    def moves(self, state: State, among: Bits = -1) -> Iterator[tuple[int, State]]:
        for bundle in state.bundles:
            for symbol in members(bundle.symbols & among):
                yield symbol, self.targets[bundle.fan][symbol]

    def bundles_into(self, state: State) -> list[Bundle]:
        if state.entry is None:
            return []
        bundles = self.entering[state.entry]
        return bundles if len(bundles) == 1 else [bundle for bundle in bundles if bundle.symbols >> state.symbol & 1]

    def states_of(self, source: State | Peers) -> list[State]:
        return self.members[source] if isinstance(source, Peers) else [source]

    def states_with(self, bundle: Bundle) -> Iterator[State]:
        return chain.from_iterable(map(self.states_of, self.sources[bundle]))

    def predecessors(self, state: State) -> Iterator[State]:
        return chain.from_iterable(map(self.states_with, self.bundles_into(state)))

    def parent(self, state: State) -> State | None:
        """The predecessor through which the walk first reached `state`."""
        return next(self.predecessors(state), None)


class Automaton(NamedTuple):
    sets: Sets
    closures: Closures
    graph: Graph
    lookahead: Callable[[State, Prefix], Bits]
    """The tokens that can follow the items of a prefix, of the kernel or of the closure, in a state."""
    connected: bool = True
    """Whether every state is known to be reachable from the first."""

    @property
    def states(self) -> list[State]:
        return self.graph.states
