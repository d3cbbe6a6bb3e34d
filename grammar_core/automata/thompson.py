"""Thompson's construction (1968), with states numbered as in the Dragon Book."""

from grammar_core.automata.alphabet import Alphabet
from grammar_core.automata.nfa import Nfa
from grammar_core.model.chars import Chars
from grammar_core.model.regex import Alternation, Concatenation, Regex, Repeat


def thompson(regex: Regex, size: int) -> Nfa:
    """The NFA starts in state 0, and accepts in one state. The pattern must have no names left in it."""
    built = _Construction(regex)
    alphabet = Alphabet((chars for moves in built.moves for chars, _ in moves), size)
    return Nfa(alphabet, built.moves, built.empty, 1, 1 << built.final)


class _Construction:
    def __init__(self, regex: Regex) -> None:
        self.empty: list[list[int]] = []
        self.moves: list[list[tuple[Chars, int]]] = []
        self.final = self._build(regex, self._state())

    def _state(self, *before: int) -> int:
        for source in before:
            self.empty[source].append(len(self.empty))
        self.empty.append([])
        self.moves.append([])
        return len(self.empty) - 1

    def _build(self, regex: Regex, start: int) -> int:
        """Returns the state in which the pattern ends."""
        if isinstance(regex, Chars):
            end = self._state()
            self.moves[start].append((regex, end))
            return end
        if isinstance(regex, Concatenation):
            for operand in regex.operands:
                start = self._build(operand, start)
            return start if regex.operands else self._state(start)
        if isinstance(regex, Alternation):
            return self._state(*[self._build(operand, self._state(start)) for operand in regex.operands])
        assert isinstance(regex, Repeat)
        inner, least, most, _ = regex
        copies = least - 1 if most is None else least  # The loop of an unbounded repetition is one copy itself.
        for _ in range(copies):
            start = self._build(inner, start)
        if most is None:
            first = self._state(start)
            last = self._build(inner, first)
            self.empty[last].append(first)
            return self._state(last) if least else self._state(last, start)
        exits = []
        for _ in range(most - least):
            exits.append(start)
            start = self._build(inner, self._state(start))
        return self._state(start, *exits) if exits or not least else start
