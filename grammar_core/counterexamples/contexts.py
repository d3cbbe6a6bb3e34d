"""The places where a nonterminal can stand, given what is known of the stack."""

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.lr.automaton import Graph, State
from grammar_core.analysis.recursion import Step
from grammar_core.analysis.sets import Sets
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import Bits
from grammar_core.sentences.shortest import Shortest


class Contexts:
    def __init__(self, sets: Sets, graph: Graph | None = None) -> None:
        """Without the `graph` of an LR automaton, nothing can be asked about a state."""
        self.sets, self.cfg, self.graph = sets, sets.cfg, graph
        self._uses: dict[int, list[Step]] = {}
        self._in_state: dict[tuple[State, int], list[Step]] = {}
        self._before_dots: dict[State | None, list[Step]] = {None: []}
        """The kernel items of each state, with the dot moved one symbol back."""
        self.corners = Digraph(self._corners)
        """The symbols that a symbol can begin with, itself included."""

    def _corners(self, symbol: int) -> tuple[Bits, list[int]]:
        bodies = (self.cfg.bodies[production] for production in self.cfg.alternatives[symbol])
        return 1 << symbol, [corner for body in bodies for corner in self.sets.first.corners(body)]

    def anywhere(self, nonterminal: int) -> list[Step]:
        if nonterminal not in self._uses:
            bodies = self.cfg.bodies
            self._uses[nonterminal] = [
                Step(production, place)
                for production in dict.fromkeys(self.cfg.uses[nonterminal])
                for place, symbol in enumerate(bodies[production])
                if symbol == nonterminal
            ]
        return self._uses[nonterminal]

    def in_state(self, state: State, nonterminal: int) -> list[Step]:
        """The items of a state that have the dot before a nonterminal."""
        assert self.graph
        steps = self._in_state.get((state, nonterminal))
        if steps is None:
            target = self.graph.goto(state, nonterminal)
            if target and target not in self._before_dots:
                self._before_dots[target] = [
                    Step(production, prefix.dot - 1)
                    for prefix in target.kernel
                    for production in prefix.productions(self.cfg)
                ]
            steps = self._in_state[state, nonterminal] = self._before_dots[target]
        return steps

    def before(self, states: list[State]) -> frozenset[State]:
        assert self.graph
        return frozenset(before for state in states for before in self.graph.predecessors(state))

    def way_up(
        self, head: int, token: int | None, stack: list[State] | None, shortest: Shortest | None = None
    ) -> list[Step] | None:
        """The smallest context of `head`, up to the start, in which `token` can come right after it.

        `stack` has the states up to the one where `head` begins. Without a stack, any context will do. With `shortest`,
        the context with the least input before `head` is taken.
        """
        cfg, sets, search = self.cfg, self.sets, BestFirst[int, tuple[tuple[int, int, bool], tuple[Step, ...]]]()
        start = (head, len(stack) - 1 if stack else 0, token is not None)
        search.add(0, (start, ()), key=start)
        for cost, ((inner, height, wanted), steps) in search.take():
            if inner == cfg.accept and not wanted:
                return list(steps)
            for step in self.in_state(stack[height], inner) if stack else self.anywhere(inner):
                body = cfg.bodies[step.production]
                rest = body[step.place + 1 :]
                still = wanted and not sets.first.of(rest) >> (token or 0) & 1
                if not still or sets.nullable.issuperset(rest):
                    size = len(body) + (100 * shortest.length_of(body[: step.place]) if shortest else 0)
                    outer = (cfg.heads[step.production], height - step.place if stack else 0, still)
                    search.add(cost + size, (outer, (*steps, step)), key=outer)
        return None
