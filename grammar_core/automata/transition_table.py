"""An automaton as a transition table gives it, with named states and a column for each kind of input."""

from typing import NamedTuple

from grammar_core.automata.alphabet import Alphabet
from grammar_core.automata.nfa import Nfa
from grammar_core.base.bits import Bits, members
from grammar_core.model.chars import UNICODE, one

_FIRST_CHARACTER = 0x10000
"""An `Nfa` reads characters, and a column may be a word, so each column stands as one character from here on."""


def character_of(column: int) -> str:
    return chr(_FIRST_CHARACTER + column)


class TransitionTable(NamedTuple):
    states: list[str]
    columns: list[str]
    """The headings of the columns, without that of ε."""
    symbols: dict[str, int]
    """The column of each input symbol. A heading such as `0-9` has several."""
    cells: list[list[Bits]]
    """For each state, its targets in each column."""
    empty: list[Bits]
    """For each state, its targets on ε."""
    start: Bits
    final: Bits

    @property
    def is_deterministic(self) -> bool:
        has_fork = any(cell.bit_count() > 1 for row in self.cells for cell in row)
        return self.start.bit_count() == 1 and not has_fork and not any(self.empty)

    def as_nfa(self) -> Nfa:
        characters = [one(ord(character_of(column))) for column in range(len(self.columns))]
        moves = [
            [(character, target) for character, cell in zip(characters, row, strict=True) for target in members(cell)]
            for row in self.cells
        ]
        return Nfa(Alphabet(characters, UNICODE), moves, [*map(members, self.empty)], self.start, self.final)
