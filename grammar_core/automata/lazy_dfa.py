"""A DFA that is built only as far as an input leads."""

from grammar_core.automata.direct import Machine
from grammar_core.base.bits import Bits, key_of

_MOST_STATES = 20_000


class LazyState(dict[str, "LazyState | None"]):
    """Its moves by character, each worked out when it is first needed. None is the dead state."""

    __slots__ = ("_dfa", "positions", "rules")

    def __init__(self, dfa: "LazyDfa", positions: Bits, rules: list[int]) -> None:
        self._dfa, self.positions = dfa, positions
        self.rules = rules
        """Those that match here, earliest first."""

    def __missing__(self, sign: str) -> "LazyState | None":
        positions = self._dfa.machine.step(self.positions, sign)
        target = self[sign] = self._dfa.state(positions) if positions else None
        return target


class LazyDfa:
    def __init__(self, machine: Machine, stopping: frozenset[int] = frozenset()) -> None:
        """A rule in `stopping` goes no further once it has matched."""
        self.machine, self._stopping = machine, stopping
        self._states: dict[bytes, LazyState] = {}

    def start(self, positions: Bits) -> LazyState:
        return LazyState(self, positions, self.machine.accepted(positions))

    def state(self, positions: Bits) -> LazyState:
        key = key_of(positions)
        if key not in self._states:
            if len(self._states) == _MOST_STATES:
                for state in self._states.values():
                    state.clear()
                self._states.clear()
            rules = self.machine.accepted(positions)
            stopped = sum(self.machine.spans[rule] for rule in rules if rule in self._stopping)
            self._states[key] = LazyState(self, positions & ~stopped, rules)
        return self._states[key]
