"""Where a reduction gets a lookahead token from: the alternative in which that token comes after it."""

from grammar_core.analysis.lr.automaton import Automaton, State
from grammar_core.analysis.recursion import Step
from grammar_core.base.budget import checkpoint

_MOST_STATES, _MOST_IN_ALL = 3_000, 8_000
"""The states that one search may visit, and all of them together. They run before a conflict is shown."""


class Followers:
    def __init__(self, automaton: Automaton) -> None:
        self.graph, self.sets, self.cfg = automaton.graph, automaton.sets, automaton.sets.cfg
        self._left = _MOST_IN_ALL

    def uses_below(self, state: State, production: int) -> list[Step]:
        """The places that a reduction in `state` can fill, in the order of the file."""
        states = self._below({state}, len(self.cfg.bodies[production])) if self._left > 0 else set()
        return [use for use, _ in self._uses(states, self.cfg.heads[production])]

    def path(self, state: State, production: int, token: int) -> list[Step]:
        """The fewest uses that lead from a reduction, through rules that it ends, to a use that `token` follows.

        It is empty if the token cannot follow there, as in SLR(1), or if the search has used up its steps.
        """
        checkpoint()
        cfg, floor = self.cfg, max(self._left - _MOST_STATES, 0)
        seen: dict[int, set[State]] = {}
        pending = [({state}, cfg.heads[production], len(cfg.bodies[production]), list[Step]())]
        for states, head, length, path in pending:
            if self._left <= floor:
                break
            fresh = self._below(states, length) - seen.setdefault(head, set())
            seen[head] |= fresh
            for use, having in self._uses(fresh, head):
                rest = cfg.bodies[use.production][use.place + 1 :]
                if self.sets.first.of(rest) >> token & 1:
                    return [*path, use]
                if self.sets.nullable.issuperset(rest):
                    pending.append((having, cfg.heads[use.production], use.place, [*path, use]))
        return []

    def _below(self, states: set[State], depth: int) -> set[State]:
        for _ in range(depth):
            states = {before for state in states for before in self.graph.predecessors(state)}
            self._left -= len(states)
        return states

    def _uses(self, states: set[State], nonterminal: int) -> list[tuple[Step, set[State]]]:
        """The items that have the dot before the nonterminal, each with those of the states that have it."""
        by_target: dict[State | None, list[State]] = {}
        for state in states:
            by_target.setdefault(self.graph.goto(state, nonterminal), []).append(state)
        having: dict[Step, set[State]] = {}
        for target, sources in by_target.items():
            for prefix in target.kernel if target else ():
                for production in prefix.productions(self.cfg):
                    having.setdefault(Step(production, prefix.dot - 1), set()).update(sources)
        self._left -= len(states) + len(having)
        return sorted(having.items(), key=lambda entry: entry[0])
