"""Where the items of a state get a lookahead from: the state's own closure, or some of its kernel items."""

from typing import NamedTuple, TypeAlias

from grammar_core.analysis.lr.automaton import Automaton, State
from grammar_core.analysis.lr.canonical import lookahead_within
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.bits import Bits, members, union

Contributions: TypeAlias = tuple[Bits | None, ...]
"""For each of some items, the places in a kernel whose lookahead gives it a token; None if it always has that."""


class LookaheadSource(NamedTuple):
    always: Bits
    """The tokens that a prefix has whatever the kernel's lookaheads are."""
    inherited: dict[int, Bits]
    """Each place in the kernel whose lookaheads reach the prefix, with those lookaheads."""

    def places(self, token: int) -> Bits | None:
        if self.always >> token & 1:
            return None
        return sum([1 << place for place, tokens in self.inherited.items() if tokens >> token & 1])

    @property
    def sets(self) -> list[Bits]:
        """Two tokens that agree in all these have the same `places`."""
        return [self.always, *self.inherited.values()]


class LookaheadSources:
    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton
        self._known: dict[tuple[State, Prefix], LookaheadSource] = {}

    def of(self, state: State, prefix: Prefix) -> LookaheadSource:
        source = self._known.get((state, prefix))
        if source is None:
            # Sets flow by union alone, so a mark beyond the symbols for each place shows which places reach the prefix.
            automaton, kernel = self.automaton, state.kernel
            beyond = len(automaton.sets.cfg.names)
            marks = [1 << (beyond + place) for place in range(len(kernel))]
            places, always = divmod(lookahead_within(automaton.closures, state, marks, prefix), 1 << beyond)
            inherited = {place: automaton.lookahead(state, kernel[place]) for place in members(places)}
            source = self._known[state, prefix] = LookaheadSource(always, inherited)
        return source

    def before(self, state: State, predecessor: State, place: int) -> LookaheadSource:
        """The source that a kernel item had one symbol earlier, in `predecessor`."""
        assert state.entry
        return self.of(predecessor, state.entry.prefixes[place])

    def carried_back(self, contributions: Contributions, token: int, state: State, predecessor: State) -> Contributions:
        """The same contributions, in terms of the kernel of a predecessor."""
        result: list[Bits | None] = []
        for brought in contributions:
            earlier = [self.before(state, predecessor, place).places(token) for place in members(brought or 0)]
            result.append(None if brought is None or None in earlier else union(filter(None, earlier)))
        return tuple(result)
