"""What can lie below a state on an LR parser's stack, and how short the input is that leads there."""

from collections import Counter
from typing import NamedTuple

from grammar_core.analysis.lr.automaton import Bundle, State
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import Bits, members
from grammar_core.costs.forks import Forks
from grammar_core.parsing.lr_machine import SHIFT, LrMachine
from grammar_core.sentences.shortest import Shortest


class Bottom(NamedTuple):
    states: tuple[State, ...]
    """The states to put below a stack, the lowest first."""
    length: int
    """The tokens of the shortest input that leads through them."""
    repeats: int
    """How many bottoms with a shorter input lead to the same state after the reduction."""


class StackBottoms:
    def __init__(self, machine: LrMachine, forks: Forks, shortest: Shortest) -> None:
        self.machine, self.forks, self.shortest, self._lengths = machine, forks, shortest, shortest.lengths
        self._known: dict[tuple[State, int, int], list[Bottom]] = {}
        self._parents: dict[State, State | None] = {}
        self.lengths: dict[State, int] = {}
        """For each state that the parser can reach, the tokens of the shortest input that leads to it."""
        self._walk()

    def moves_on(self, state: State) -> Bits:
        return self.machine.table.shifts(state) | self.forks.get(state, {}).get(SHIFT, 0)

    def _walk(self) -> None:
        search, targets = BestFirst[int, tuple[State, State | None]](), self.machine.table.graph.targets
        followed: dict[Bundle, Bits] = {}
        search.add(0, (self.machine.bottom.state, None))
        for length, (state, parent) in search.take():
            self.lengths[state], self._parents[state] = length, parent
            allowed = self.moves_on(state)
            for bundle in state.bundles:
                if fresh := bundle.symbols & allowed & ~followed.get(bundle, 0):
                    followed[bundle] = followed.get(bundle, 0) | fresh
                    for symbol in members(fresh):
                        target = targets[bundle.fan][symbol]
                        search.add(length + self._lengths[symbol], (target, state), key=target)

    def shortest_below(self, state: State) -> tuple[State, ...]:
        states = []
        below = self._parents[state]
        while below:
            states.append(below)
            below = self._parents[below]
        return tuple(reversed(states))

    def below(self, state: State, depth: int, head: int) -> list[Bottom]:
        """Every way to have `depth` states below one, for a reduction to `head` that pops down to the lowest.

        Hundreds of them may act alike, so one of each kind comes first.
        """
        if (state, depth, head) not in self._known:
            graph, paths = self.machine.table.graph, [((state,), 0)]
            for _ in range(depth):
                paths = [
                    ((before, *path), length + self._lengths[path[0].symbol])  # type: ignore[misc]
                    for path, length in paths
                    for before in graph.predecessors(path[0])
                    if before in self.lengths and self.moves_on(before) >> path[0].symbol & 1
                ]
            bottoms, kinds = [], Counter[State]()
            for path, length in sorted(paths, key=lambda entry: self.lengths[entry[0][0]]):
                target = self.machine.goto(path[0], head)
                bottoms.append(Bottom(path[:-1], self.lengths[path[0]] + length, kinds[target]))
                kinds[target] += 1
            self._known[state, depth, head] = sorted(bottoms, key=lambda bottom: bottom.length + bottom.repeats)
        return self._known[state, depth, head]
