"""A DFA with names for its states and its inputs: its table, its graph, its JSON, and how it was minimised."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from gramlens.views.graph import DotGraph
from gramlens.views.grid import Grid
from grammar_core.automata.dfa import Dfa
from grammar_core.automata.minimise import Minimal
from grammar_core.base.bits import Bits, members, union
from grammar_core.base.wording import counted


def state_name(number: int) -> str:
    """A, B, … Z, AA, AB, …"""
    return (state_name(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


def braced(names: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, names)) + "}"


def state_graph(states: list[tuple[str, bool]], starts: list[int], moves: list[tuple[int, str, int]]) -> DotGraph:
    """Each state has its name, and whether it accepts."""
    graph = DotGraph()
    for state, (name, accepts) in enumerate(states):
        graph.node(state, name, shape="doublecircle" if accepts else "circle")
    for start in starts:
        graph.entry(start)
    for state, label, target in moves:
        graph.edge(state, target, label)
    return graph


class NamedDfa(NamedTuple):
    dfa: Dfa
    names: Sequence[str]
    spell: Callable[[Bits], str]
    """Spells a set of classes."""

    @property
    def moves(self) -> list[tuple[int, str, int]]:
        return [
            (state, self.spell(classes), target)
            for state, targets in enumerate(self.dfa.moves)
            for target, classes in targets.items()
        ]

    @property
    def used_columns(self) -> list[Bits]:
        """Each class on which some state has a move."""
        used = union(classes for targets in self.dfa.moves for classes in targets.values())
        return [1 << column for column in members(used)]

    def targets(self, state: int, columns: Iterable[Bits], none: str = "") -> list[str]:
        found = (self.dfa.target(state, column) for column in columns)
        return [none if target is None else self.names[target] for target in found]

    def graph(self) -> DotGraph:
        return state_graph([(name, self.dfa.accepts(state)) for state, name in enumerate(self.names)], [0], self.moves)

    def as_json(self) -> dict[str, Any]:
        states = range(len(self.names))
        return {"states": len(states), "accepting": [*filter(self.dfa.accepts, states)], "moves": self.moves}

    def group(self, states: Iterable[int]) -> str:
        return braced(self.names[state] for state in states)

    def partitions_grid(self, title: str, minimal: Minimal) -> Grid:
        """`minimal` must be the minimisation of this DFA."""
        rows = [
            [str(number), " ".join(map(self.group, groups))]
            for number, groups in zip(minimal.numbers, minimal.partitions, strict=True)
        ]
        if left_out := minimal.rounds + 1 - len(rows):
            title += f"; without {counted(left_out, 'round')} before the last"
        return Grid(title, ["Round", "Groups"], rows)

    def splits(self, minimal: Minimal) -> list[list[str]]:
        """For each round that is kept, the reasons why it split groups of states."""
        rounds = [["whether a state accepts"]]
        for before, after in pairwise(minimal.partitions):
            groups = {state: group for group in before for state in group}
            reasons = (
                self._difference(one[0], other[0], groups)
                for one, other in pairwise(after)
                if groups[one[0]] is groups[other[0]]
            )
            rounds.append([reason for reason in reasons if reason])
        return rounds

    def _difference(self, one: int, other: int, groups: dict[int, list[int]]) -> str:
        """Says on which input two states differ. It is empty if the reason lies in a round that was not kept."""
        for column in self.used_columns:
            targets = (self.dfa.target(state, column) for state in (one, other))
            ends = [f"into {self.group(groups[end])}" if end in groups else "nowhere" for end in targets]
            if ends[0] != ends[1]:
                return f"on {self.spell(column)}, {self.names[one]} goes {ends[0]} and {self.names[other]} {ends[1]}"
        return ""
