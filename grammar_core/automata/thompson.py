"""Thompson's construction (1968), with states numbered as in the Dragon Book; ε-closure; and running an NFA."""

from grammar_core.automata.alphabet import Alphabet
from grammar_core.base.bits import Bits, members
from grammar_core.model.chars import Chars
from grammar_core.model.regex import Alternation, Concatenation, Regex, Repeat


class Nfa:
    """It starts in state 0. The pattern must have no names left in it."""

    def __init__(self, regex: Regex, size: int) -> None:
        self.empty: list[list[int]] = [[]]
        """For each state, where ε leads."""
        self.moves: dict[int, tuple[Chars, int]] = {}
        self.final = self._build(regex, 0)
        self.alphabet = Alphabet((chars for chars, _ in self.moves.values()), size)

    def _state(self, *before: int) -> int:
        for source in before:
            self.empty[source].append(len(self.empty))
        self.empty.append([])
        return len(self.empty) - 1

    def _build(self, regex: Regex, start: int) -> int:
        """Returns the state where it ends."""
        if isinstance(regex, Chars):
            self.moves[start] = (regex, self._state())
            return self.moves[start][1]
        if isinstance(regex, Concatenation):
            for part in regex.parts:
                start = self._build(part, start)
            return start if regex.parts else self._state(start)
        if isinstance(regex, Alternation):
            return self._state(*[self._build(part, self._state(start)) for part in regex.parts])
        assert isinstance(regex, Repeat)
        inner, least, most, _ = regex
        for _ in range(least - (most is None)):
            start = self._build(inner, start)
        if most is None:
            first = self._state(start)
            last = self._build(inner, first)
            self.empty[last].append(first)
            return self._state(last, *[start] * (least == 0))
        exits = []
        for _ in range(most - least):
            exits.append(start)
            start = self._build(inner, self._state(start))
        return self._state(start, *exits) if exits or not least else start

    def closure(self, states: Bits) -> Bits:
        pending = members(states)
        for state in pending:
            for target in self.empty[state]:
                if not states >> target & 1:
                    states |= 1 << target
                    pending.append(target)
        return states

    def run(self, text: str) -> list[Bits]:
        """The sets of states that it is in: at first, and after each character."""
        sets = [self.closure(1)]
        for sign in text:
            moves = (self.moves[state] for state in members(sets[-1]) if state in self.moves)
            sets.append(self.closure(sum(1 << target for chars, target in moves if chars.has(ord(sign)))))
        return sets

    def matches(self, text: str) -> bool:
        return bool(self.run(text)[-1] >> self.final & 1)
