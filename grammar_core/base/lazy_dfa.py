"""A DFA that is built only as far as an input leads. A state stands for a set, such as of positions in patterns."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Members = TypeVar("Members", bound=Hashable)
Accepted = TypeVar("Accepted")


class LazyState(dict[str, "LazyState[Members, Accepted] | None"], Generic[Members, Accepted]):
    """`state[character]` is the next state, or None for the dead state. Each move is computed on its first use.

    A state is a dictionary only so that a known move costs one lookup. It is always true, and equal only to itself.
    """

    __slots__ = ("_dfa", "members", "winner")
    __hash__, __eq__, __ne__ = object.__hash__, object.__eq__, object.__ne__  # type: ignore[assignment]

    def __init__(self, dfa: "LazyDfa[Members, Accepted]", members: Members, winner: Accepted | None) -> None:
        self._dfa, self.members = dfa, members
        self.winner = winner
        """What a match that ends here is accepted as. None if the state does not accept."""

    def __bool__(self) -> bool:
        return True

    def __missing__(self, character: str) -> "LazyState[Members, Accepted] | None":
        members = self._dfa.step(self.members, character)
        target = self[character] = self._dfa.state(members) if members else None
        return target


class LazyDfa(Generic[Members, Accepted]):
    def __init__(
        self,
        step: Callable[[Members, str], Members | None],
        winner: Callable[[Members], Accepted | None],
        key: Callable[[Members], Hashable] | None = None,
        most_states: int | None = None,
    ) -> None:
        """`step` gives an empty set or None for the dead state. Past `most_states`, the DFA forgets all its states."""
        self.step, self._winner, self._key, self._most_states = step, winner, key, most_states
        self._states: dict[Hashable, LazyState[Members, Accepted]] = {}

    def state(self, members: Members) -> LazyState[Members, Accepted]:
        key = self._key(members) if self._key else members
        state = self._states.get(key)
        if state is None:
            if len(self._states) == self._most_states:
                for forgotten in self._states.values():
                    forgotten.clear()
                self._states.clear()
            state = self._states.setdefault(key, LazyState(self, members, self._winner(members)))
        return state
