"""The shortest stack on which some items of a state all have one token as a true LR(1) lookahead."""

from grammar_core.analysis.lr.automaton import Automaton, State
from grammar_core.analysis.lr.lookahead_sources import Contributions, LookaheadSources
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.lr.table import Table
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import members


class LookaheadPaths:
    def __init__(self, table: Table, exact: Automaton) -> None:
        """`exact` has the table's states, with lookaheads at least as exact as LALR's."""
        self.automaton = exact
        self.sources = LookaheadSources(exact)
        self.parents: dict[State, State | None] = {table.states[0]: None}
        """A tree of the shortest ways that the parser can really take."""
        self.depths = {table.states[0]: 0}
        done = set()
        for state in (pending := [table.states[0]]):
            allowed = table.shifts(state)
            for bundle in state.bundles:
                if bundle not in done:
                    if not bundle.symbols & ~allowed:
                        done.add(bundle)
                    for symbol in members(bundle.symbols & allowed):
                        if (target := table.graph.targets[bundle.fan][symbol]) not in self.parents:
                            self.parents[target], self.depths[target] = state, self.depths[state] + 1
                            pending.append(target)

    def stack_to(self, state: State) -> list[State]:
        stack = [state]
        while parent := self.parents.get(stack[-1], self.automaton.graph.parent(stack[-1])):
            stack.append(parent)
        return stack[::-1]

    def stack_with(self, starts: list[tuple[State, tuple[Prefix, ...]]], token: int) -> list[State] | None:
        """Searches backwards from `starts` for a stack on which `token` follows all the prefixes of one of them."""
        search = BestFirst[int, tuple[State, Contributions, tuple[State, ...]]](newest_first=True)

        def push(state: State, needs: Contributions, above: tuple[State, ...]) -> None:
            if 0 not in needs and (state, needs) not in seen:
                seen.add((state, needs))
                depth = self.depths.get(state, len(self.depths))
                search.add(depth + len(above), (state, needs, above))

        seen: set[tuple[State, Contributions]] = set()
        for state, prefixes in reversed(starts):
            push(state, tuple(self.sources.of(state, prefix).places(token) for prefix in prefixes), ())
        for _, (state, needs, above) in search.take():
            if not any(needs):
                return [*self.stack_to(state), *above]
            for before in self.automaton.graph.predecessors(state):
                push(before, self.sources.carried_back(needs, token, state, before), (state, *above))
        return None
