"""LALR(1) lookaheads.

As in DeRemer and Pennello (1982) they are the least solution of set inclusions, found by `Digraph`. The inclusions
differ: instead of walking each production back from each goto, sets flow along the shared bundles, and only those that
a conflict could depend on are ever asked for.
"""

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.lr.automaton import Automaton, Bundle, Graph, Peers, State, Unknown
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.bits import Bits


def lalr(automaton: Automaton) -> Automaton:
    inclusions = _Inclusions(automaton)
    solution = Digraph(inclusions.of)

    def lookahead(state: State, prefix: Prefix) -> Bits:
        included: list[Unknown] = []
        tokens = inclusions.of_prefix(state, prefix, included)
        for unknown in included:
            tokens |= solution[unknown]
        return tokens

    return automaton._replace(lookahead=lookahead)


def lasting_inclusions(old: Graph, new: Graph) -> dict[Unknown, tuple[Bits, list[Unknown]]]:
    """The inclusions of `old` that hold in `new`. Each depends only on some states and the bundles that enter them."""
    states = set(old.states).symmetric_difference(new.states)
    for bundle in old.sources.keys() ^ new.sources.keys():
        states.update((new if bundle in new.sources else old).targets[bundle.fan].values())
    peers = {state.peers for state in states if state.peers}
    changed: set[Bundle | Peers | State] = {*states, *peers}
    changed.update(bundle for state in states for bundle in state.own)
    changed.update(bundle for group in peers for bundle in group.bundles)
    lasting = old.inclusions.copy()  # in one step, since another thread may be adding to them
    for unknown in [unknown for unknown in lasting if unknown[0] in changed]:
        del lasting[unknown]
    return lasting


class _Inclusions:
    """Methods that take `included` give the tokens that are known outright, and add the other sets to that list."""

    def __init__(self, automaton: Automaton) -> None:
        self.closures, self.graph = automaton.closures, automaton.graph

    def of(self, unknown: Unknown) -> tuple[Bits, list[Unknown]]:
        known = self.graph.inclusions.get(unknown)
        if known is None:
            owner, index = unknown
            included: list[Unknown] = []
            if isinstance(owner, Bundle):
                tokens, prefix = 0, owner.fan.prefixes[index]
                for source in self.graph.sources[owner]:
                    tokens |= self.of_prefix(source, prefix, included)
            else:
                tokens = self._after_call(owner, index, included)
            known = self.graph.inclusions[unknown] = (tokens, included)
        return known

    def of_prefix(self, source: State | Peers, prefix: Prefix, included: list[Unknown]) -> Bits:
        if isinstance(source, State) and prefix in source.kernel:
            self._of_kernel(source, prefix, included)
            return 0
        assert source.closure
        head, heirs = prefix.head, self.closures.heirs
        for called in source.calls:
            if heirs[called] >> head & 1:
                included.append((source, called))
        return (source.closure.spontaneous or self.closures.spontaneous(source.closure))[head]

    def _after_call(self, source: State | Peers, called: int, included: list[Unknown]) -> Bits:
        tokens = 0
        for state in self.graph.states_of(source):
            for prefix in state.kernel:
                if rest := prefix.next.get(called):
                    tokens |= rest.first
                    if rest.nullable:
                        self._of_kernel(state, prefix, included)
        return tokens

    def _of_kernel(self, state: State, prefix: Prefix, included: list[Unknown]) -> None:
        """A kernel item has the lookaheads that it had one symbol earlier, in every bundle that leads here."""
        place = state.kernel.index(prefix)
        for bundle in self.graph.bundles_into(state):
            included.append((bundle, place))
