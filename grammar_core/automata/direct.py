"""The direct construction of a DFA from followpos, for one pattern or for all the rules of a scanner."""

from grammar_core.automata.alphabet import Alphabet
from grammar_core.automata.dfa import Dfa, explore
from grammar_core.automata.followpos import Positions
from grammar_core.bits import Bits, members


class Machine:
    """The positions of some patterns in one row, so that of two end marks the lower is the earlier rule's."""

    def __init__(self, patterns: dict[int, Positions], size: int) -> None:
        self.alphabet = Alphabet((chars for each in patterns.values() for chars in each.symbols), size)
        self._classes: list[Bits] = []
        self._followpos: list[Bits] = []
        self.starts: dict[int, Bits] = {}
        self.spans: dict[int, Bits] = {}
        """All the positions of each rule."""
        self.ends: dict[int, int] = {}
        """The rule of each end mark."""
        for rule, positions in patterns.items():
            offset = len(self._classes)
            self._classes += map(self.alphabet.masks.__getitem__, positions.symbols)
            self._followpos += [each << offset for each in positions.followpos]
            self.starts[rule] = positions.start << offset
            self.spans[rule] = (1 << len(self._classes)) - (1 << offset)
            self.ends[len(self._classes) - 1] = rule
        self.final = sum(1 << end for end in self.ends)
        self._steps: dict[tuple[Bits, str], Bits] = {}

    def accepted(self, state: Bits) -> list[int]:
        """The rules that match here, earliest first."""
        return [self.ends[end] for end in members(state & self.final)]

    def step(self, state: Bits, sign: str) -> Bits:
        """Makes only the moves that an input needs, so it works where the whole DFA would be too large."""
        if (state, sign) not in self._steps:
            wanted, following = self.alphabet.class_of(sign), 0
            for classes, more in self._edges(state).items():
                following |= more if classes & wanted else 0
            self._steps[state, sign] = following
        return self._steps[state, sign]

    def accepted_alone(self, state: Bits) -> Bits:
        """The classes whose one character completes a match."""
        found = 0
        for classes, following in self._edges(state).items():
            found |= classes if following & self.final else 0
        return found

    def _edges(self, state: Bits) -> dict[Bits, Bits]:
        found: dict[Bits, Bits] = {}
        for position in members(state):
            if classes := self._classes[position]:
                following = self._followpos[position]
                found[classes] = found[classes] | following if classes in found else following
        return found

    def dfa(self, starts: list[Bits], most: int) -> Dfa:
        return explore(self.alphabet, starts, self._edges, self.final, most)


def direct(positions: Positions, size: int, most: int) -> Dfa:
    return Machine({0: positions}, size).dfa([positions.start], most)
