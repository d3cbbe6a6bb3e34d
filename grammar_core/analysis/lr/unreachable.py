"""The states that a parser cannot reach once precedence has dropped some shifts.

Usually there are none. So the search goes backwards from where a shift was lost, and not through the whole automaton.
"""

from collections.abc import Iterator

from grammar_core.analysis.lr.automaton import Automaton, Fan, Graph, State
from grammar_core.base.bits import Bits, members
from grammar_core.base.budget import checkpoint


def unreachable(automaton: Automaton, lost: dict[State, Bits]) -> set[State]:
    """`lost` has the tokens that each state no longer shifts."""
    graph, search = automaton.graph, _BackwardSearch(automaton.graph, lost)
    if not automaton.connected:
        return {state for state in graph.states if not search.reaches(state)}
    doubtful: dict[Fan, Bits] = {}

    def doubt(state: State, symbols: Bits) -> None:
        for bundle in state.bundles:
            if common := bundle.symbols & symbols:
                doubtful[bundle.fan] = doubtful.get(bundle.fan, 0) | common

    for state, tokens in lost.items():
        doubt(state, tokens)
    found = set()
    while doubtful:
        fan, symbols = doubtful.popitem()
        for symbol in members(search.never_moved(fan, symbols)):
            if (target := graph.targets[fan][symbol]) not in found:
                found.add(target)
                doubt(target, target.symbols)
    return found


class _BackwardSearch:
    def __init__(self, graph: Graph, lost: dict[State, Bits]) -> None:
        self.graph, self.lost = graph, lost
        self.known = {graph.states[0]: True}

    def never_moved(self, fan: Fan, symbols: Bits) -> Bits:
        """Those of `symbols` on which no reachable state moves through `fan`."""
        for bundle in self.graph.entering[fan]:
            for state in self.graph.states_with(bundle):
                moved = symbols & bundle.symbols & ~self.lost.get(state, 0)
                if moved and self.reaches(state):
                    symbols ^= moved
                    if not symbols:
                        return 0
        return symbols

    def reaches(self, state: State) -> bool:
        """Searches depth first. A state's first predecessor is the nearest to the start, so it seldom turns back."""
        if state in self.known:
            return self.known[state]
        checkpoint()
        path, seen = [(state, self._before(state))], {state}
        while path:
            before = next(path[-1][1], None)
            if before is None:
                path.pop()
            elif self.known.get(before):
                self.known.update((visited, True) for visited, _ in path)
                return True
            elif before not in seen and before not in self.known:
                seen.add(before)
                path.append((before, self._before(before)))
        self.known.update(dict.fromkeys(seen, False))
        return False

    def _before(self, state: State) -> Iterator[State]:
        return (before for before in self.graph.predecessors(state) if not self.lost.get(before, 0) >> state.symbol & 1)
