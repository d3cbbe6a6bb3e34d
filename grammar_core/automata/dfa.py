"""Deterministic automata whose states are sets, of an NFA's states or of positions. The dead state is left out."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from grammar_core.automata.alphabet import Alphabet
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import Bits, key_of, lowest, members
from grammar_core.base.budget import LimitExceeded, checkpoint

_USUAL_SET = 100
"""Building a state takes as long as its set is large, so the limit on states allows for sets of this size."""


class Dfa(NamedTuple):
    alphabet: Alphabet
    sets: list[Bits]
    """The set of each state. States are numbered breadth first, so the start state is 0."""
    moves: list[dict[int, Bits]]
    """For each state, its targets, each with the classes that lead there."""
    final: Bits
    """A state accepts if its set has one of these."""
    parents: list[int]
    """For each state, the one that first led to it. A start state is its own parent."""

    def accepts(self, state: int) -> bool:
        return bool(self.sets[state] & self.final)

    def target(self, state: int, wanted: Bits) -> int | None:
        """The state that a class of characters leads to."""
        return next((target for target, classes in self.moves[state].items() if classes & wanted), None)

    def run(self, text: str) -> list[int]:
        """The states that the DFA goes through, until it is stuck."""
        path = [0]
        for character in text:
            target = self.target(path[-1], self.alphabet.class_of(character))
            if target is None:
                break
            path.append(target)
        return path

    def matches(self, text: str) -> bool:
        path = self.run(text)
        return len(path) > len(text) and self.accepts(path[-1])

    def example(self, state: int) -> str:
        """A shortest input that leads to a state."""
        characters = []
        while (parent := self.parents[state]) != state:
            characters.append(self.alphabet.samples[lowest(self.moves[parent][state])])
            state = parent
        return "".join(reversed(characters))

    def shortest(self, most: int) -> list[str]:
        return list(islice(self._sentences(most), most))

    def _sentences(self, most: int) -> Iterator[str]:
        search = BestFirst[tuple[int, tuple[int, ...]], int]()
        search.add((0, ()), 0)
        visits = [0] * len(self.sets)
        for (length, classes), state in search.take():
            visits[state] += 1
            if visits[state] <= most:
                if self.accepts(state):
                    yield "".join(self.alphabet.samples[number] for number in classes)
                for target, ways in self.moves[state].items():
                    for number in members(ways)[:2]:
                        search.add((length + 1, (*classes, number)), target)


def explore(
    alphabet: Alphabet, starts: list[Bits], edges: Callable[[Bits], dict[Bits, Bits]], final: Bits, most: int
) -> Dfa:
    """Builds the DFA breadth first. Raises `LimitExceeded` past `most` states.

    `edges(set)` maps sets of classes, which may overlap, to the members that they add to the next state's set.
    """
    sets = list(dict.fromkeys(starts))
    numbers = {key_of(start): number for number, start in enumerate(sets)}
    parents = list(numbers.values())
    moves, work = [], 0
    for state, own in enumerate(sets):
        if not state % 256:
            checkpoint()
        if (work := work + own.bit_count()) > most * _USUAL_SET:
            raise LimitExceeded("The states of the DFA are too large", "scanner_states")
        targets: dict[int, Bits] = {}
        for classes, following in _disjoint(edges(own)):
            target = numbers.setdefault(key_of(following), len(sets))
            if target == len(sets):
                if target == most:
                    raise LimitExceeded(f"The DFA has more than {most:,} states", "scanner_states")
                sets.append(following)
                parents.append(state)
            targets[target] = targets.get(target, 0) | classes
        moves.append(targets)
    return Dfa(alphabet, sets, moves, final, parents)


def _disjoint(edges: dict[Bits, Bits]) -> list[tuple[Bits, Bits]]:
    """Splits the edges until no two share a class, and sorts them by their lowest classes."""
    disjoint: list[tuple[Bits, Bits]] = []
    seen = 0
    for classes, following in edges.items():
        if classes & seen:
            for index in range(len(disjoint)):
                theirs, more = disjoint[index]
                if common := theirs & classes:
                    disjoint[index] = (common, more | following)
                    if common != theirs:
                        disjoint.append((theirs ^ common, more))
        if fresh := classes & ~seen:
            disjoint.append((fresh, following))
            seen |= fresh
    if len(disjoint) > 1:
        disjoint.sort(key=lambda edge: edge[0] & -edge[0])
    return disjoint
