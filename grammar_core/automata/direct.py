"""The direct construction of a DFA from followpos, for one pattern or for all the rules of a scanner."""

from collections.abc import Callable, Iterable

from grammar_core.automata.alphabet import Alphabet
from grammar_core.automata.dfa import Dfa, explore
from grammar_core.automata.followpos import Positions
from grammar_core.base.bits import Bits, bits_of, lowest, members, union
from grammar_core.base.lazy import lazy
from grammar_core.model.chars import Chars


class Machine:
    """The positions of several patterns, numbered in sequence. So an earlier rule has a lower end mark."""

    def __init__(self, patterns: dict[int, Positions], size: int) -> None:
        self.alphabet = Alphabet(set[Chars]().union(*(pattern.distinct for pattern in patterns.values())), size)
        self._classes: list[Bits] = []
        self._followpos: dict[int, Bits] = {}
        """It omits the positions that are followed by just the next position."""
        self.starts: dict[int, Bits] = {}
        self.spans: dict[int, Bits] = {}
        """All the positions of each rule."""
        self.ends: dict[int, int] = {}
        """The rule of each end mark."""
        for rule, positions in patterns.items():
            offset = len(self._classes)
            self._classes += map(self.alphabet.masks.__getitem__, positions.symbols)
            for position in positions.jumping:
                self._followpos[position + offset] = positions.followpos[position] << offset
            self.starts[rule] = positions.start << offset
            self.spans[rule] = (1 << len(self._classes)) - (1 << offset)
            self.ends[len(self._classes) - 1] = rule
        self._jumps, self.final = bits_of(self._followpos), bits_of(self.ends)
        self._matching: dict[str, Bits] = {}
        self._landings: dict[Bits, Bits] = {}

    def accepted(self, state: Bits) -> list[int]:
        """The rules that match here, earliest first."""
        return [self.ends[end] for end in members(state & self.final)]

    def winner(self, state: Bits) -> int | None:
        """The earliest rule that matches here."""
        ends = state & self.final
        return self.ends[lowest(ends)] if ends else None

    def step(self, state: Bits, character: str) -> Bits:
        """One move, without building the DFA. Most positions lead to the next, so a shift moves all those at once."""
        if character not in self._matching:
            wanted = self.alphabet.class_of(character)
            kinds, indexes = self._kinds
            digits = ["1" if classes & wanted else "0" for classes in kinds]
            self._matching[character] = int(indexes.translate(digits) or "0", 2)
        moving = state & self._matching[character]
        jumping = moving & self._jumps
        landing = self._landings.get(jumping)
        if landing is None:
            landing = self._landings[jumping] = union(map(self._followpos.__getitem__, members(jumping)))
        return (moving ^ jumping) << 1 | landing

    @lazy
    def _kinds(self) -> tuple[list[Bits], str]:
        """The distinct sets of classes; and for each position, last first, the index of its set as a character.

        Translating that text gives a set of positions in binary, where setting bit after bit would be quadratic.
        """
        characters = {classes: chr(index) for index, classes in enumerate(set(self._classes))}
        return list(characters), "".join(map(characters.__getitem__, reversed(self._classes)))

    def accepted_alone(self, state: Bits) -> Bits:
        """The classes whose one character completes a match."""
        return union(classes for classes, following in self.edges(state).items() if following & self.final)

    def edges(self, state: Bits) -> dict[Bits, Bits]:
        found: dict[Bits, Bits] = {}
        for position in members(state):
            if classes := self._classes[position]:
                following = self._followpos[position] if position in self._followpos else 2 << position
                found[classes] = found[classes] | following if classes in found else following
        return found

    def dfa(self, starts: Iterable[Bits], most: int, edges: Callable[[Bits], dict[Bits, Bits]] | None = None) -> Dfa:
        """`edges` replaces the machine's own, so that a caller can leave out the moves that it does not need."""
        return explore(self.alphabet, list(starts), edges or self.edges, self.final, most)


def direct(positions: Positions, size: int, most: int) -> Dfa:
    return Machine({0: positions}, size).dfa([positions.start], most)
