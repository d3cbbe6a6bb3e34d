"""Nondeterministic automata with ε-moves: ε-closure, move, and a run."""

from typing import NamedTuple

from grammar_core.automata.alphabet import Alphabet
from grammar_core.base.bits import Bits, bits_of, members
from grammar_core.base.reachability import reached_from
from grammar_core.model.chars import Chars


class Nfa(NamedTuple):
    alphabet: Alphabet
    moves: list[list[tuple[Chars, int]]]
    """For each state, its targets, each with the characters that lead there."""
    empty: list[list[int]]
    """For each state, where ε leads."""
    start: Bits
    final: Bits

    def closure(self, states: Bits) -> Bits:
        return bits_of(reached_from(members(states), self.empty.__getitem__))

    def move(self, states: Bits, character: str) -> Bits:
        """Where one character leads, before any ε-move."""
        return bits_of(
            target for state in members(states) for chars, target in self.moves[state] if chars.has(ord(character))
        )

    def run(self, text: str) -> list[Bits]:
        """The NFA's set of states at the start, and after each character."""
        sets = [self.closure(self.start)]
        for character in text:
            sets.append(self.closure(self.move(sets[-1], character)))
        return sets

    def matches(self, text: str) -> bool:
        return bool(self.run(text)[-1] & self.final)
