"""LALR(1) lookaheads.

As in DeRemer and Pennello (1982) they are the least solution of set inclusions, found by `Digraph`. The inclusions
differ: instead of walking each production back from each goto, sets flow along the shared bundles, and only those that
a conflict could depend on are ever asked for.
"""

from typing import TypeAlias

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.lr.automaton import Automaton, Bundle, State
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.bits import Bits


class _Call:
    """A nonterminal after the dots in the kernels of some states."""

    __slots__ = ("heirs", "nonterminal", "states")

    def __init__(self, states: list[State], nonterminal: int, heirs: Bits) -> None:
        self.states = states
        self.nonterminal = nonterminal
        self.heirs = heirs


_Unknown: TypeAlias = tuple[Bundle, int] | _Call
"""The lookaheads of one of a bundle's prefixes in all the states that have it, or the tokens that follow a call."""


def lalr(automaton: Automaton) -> Automaton:
    return automaton._replace(lookahead=_Lookaheads(automaton).of)


class _Lookaheads:
    def __init__(self, automaton: Automaton) -> None:
        self.closures = automaton.closures
        self.solution = Digraph(self._define)
        self.calls: dict[tuple[State, int], list[_Call]] = {}

    def of(self, state: State, prefix: Prefix) -> Bits:
        included: list[_Unknown] = []
        tokens = self._in_states([state], prefix, included)
        for unknown in included:
            tokens |= self.solution[unknown]
        return tokens

    def _define(self, unknown: _Unknown) -> tuple[Bits, list[_Unknown]]:
        tokens = 0
        included: list[_Unknown] = []
        if isinstance(unknown, tuple):
            bundle, place = unknown
            prefix = bundle.fan.prefixes[place]
            for states in bundle.sources:
                tokens |= self._in_states(states, prefix, included)
            return tokens, included
        for state in unknown.states:
            for prefix in state.kernel:
                if rest := prefix.next.get(unknown.nonterminal):
                    tokens |= rest.first
                    if rest.nullable:
                        _in_kernel(state, prefix, included)
        return tokens, included

    def _in_states(self, states: list[State], prefix: Prefix, included: list[_Unknown]) -> Bits:
        """The known part of a prefix's lookaheads in a group of peers. The rest is added to `included`."""
        state = states[0]
        if prefix.dot or state.closure is None or prefix in state.kernel:
            _in_kernel(state, prefix, included)
            return 0
        calls = self.calls.get((state, len(states)))
        if calls is None:
            called = {nonterminal for each in state.kernel for nonterminal in each.calls}
            calls = [_Call(states, nonterminal, self.closures.heirs[nonterminal]) for nonterminal in called]
            self.calls[state, len(states)] = calls
        head = prefix.head
        for call in calls:
            if call.heirs >> head & 1:
                included.append(call)
        return (state.closure.spontaneous or self.closures.spontaneous(state.closure))[head]


def _in_kernel(state: State, prefix: Prefix, included: list[_Unknown]) -> None:
    """A kernel item has the lookaheads that it had one symbol earlier, in every bundle that leads here."""
    if state.entry:
        place, symbol = state.kernel.index(prefix), state.symbol
        for bundle in state.entry.bundles.values():
            if bundle.symbols >> symbol & 1:
                included.append((bundle, place))
