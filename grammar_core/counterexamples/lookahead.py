"""Whether more tokens would decide a conflict.

The parser is run on from the conflict once for each action. Each run covers every left context, and both actions of any
further conflict. That includes all that could really happen, so if the runs diverge on every input, real parsers do.
"""

from itertools import takewhile
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import END
from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.analysis.lr.table import Actions, Table
from grammar_core.base.bits import Bits, bits_of, members, union
from grammar_core.base.budget import checkpoint

_Top: TypeAlias = tuple[tuple[State, ...], int | None]
"""The top states of a stack, and the production, if any, that must be the one to pop the second of them."""
_Stacks: TypeAlias = frozenset[_Top]
_MOST_STATES = 40
_STACKS_TO_A_STEP, _STATES_TO_A_STACK, _SET_MEMBERS_TO_A_STACK = 3, 2, 16
"""Work is counted in stacks that are run on. Going back from a state is cheaper, and so is a member of a set."""


class LookaheadNeed(NamedTuple):
    needed: int | None
    """How many tokens decide; None if they always do in the end, but no number is enough."""
    shared: tuple[int, ...]
    """A longest sequence of tokens that both actions allow."""
    then: tuple[Bits, Bits]
    """The tokens after `shared` that only the first action allows, and those that only the second does."""


class _SearchTooLong(Exception):
    pass


class Lookahead:
    def __init__(self, table: Table) -> None:
        self.table, self.cfg = table, table.cfg
        self.actions: dict[State, Actions] = {}
        self._work = self._most_work = 0
        self._in_any_context: dict[tuple[State, int, int], set[_Top]] = {}

    @property
    def spent(self) -> int:
        """The steps that the last decision took."""
        return self._work // _STACKS_TO_A_STEP

    def decide(self, conflict: Conflict, steps: int) -> LookaheadNeed | None:
        self._work, self._most_work, self._in_any_context = 0, steps * _STACKS_TO_A_STEP, {}
        cells = [(state, token) for state, tokens in conflict.places for token in members(tokens & conflict.tokens)]
        try:
            found = list(takewhile(bool, (self._decide(state, token, conflict) for state, token in cells)))
        except _SearchTooLong:
            return None
        if len(found) < len(cells):
            return None
        return max(filter(None, found), key=lambda need: need.needed or len(self.table.states))

    def _decide(self, state: State, token: int, conflict: Conflict) -> LookaheadNeed | None:
        start = ((state,), None)
        one = self._after(frozenset(self._reduced(start, conflict.reduced)), token)
        if conflict.shifts:
            target = self.table.graph.goto(state, token)
            other: _Stacks = frozenset([((state, target), conflict.rival)] if target else [])
        else:
            other = self._after(frozenset(self._reduced(start, conflict.rival)), token)
        level: dict[tuple[_Stacks, _Stacks], tuple[int, ...]] = {(one, other): (token,)}
        earlier: list[set[tuple[_Stacks, _Stacks]]] = []
        while all(shared[-1] != END for shared in level.values()):
            earlier.append(set(level))
            following: dict[tuple[_Stacks, _Stacks], tuple[int, ...]] = {}
            for (one, other), shared in level.items():
                for next_token in members(self._likely(one) & self._likely(other)):
                    if (ours := self._after(one, next_token)) and (theirs := self._after(other, next_token)):
                        following.setdefault((ours, theirs), (*shared, next_token))
            if not following or set(following) in earlier:
                (one, other), shared = next(iter(level.items()))
                first, second = self._possible(one), self._possible(other)
                needed = None if following else len(earlier) + 1
                return LookaheadNeed(needed, shared, (first & ~second, second & ~first))
            level = following
        return None

    def _actions(self, state: State) -> Actions:
        return self.actions.get(state) or self.actions.setdefault(state, self.table.actions(state))

    def _likely(self, stacks: _Stacks) -> Bits:
        rows = (self._actions(stack[-1]) for stack, _ in stacks)
        return union(tokens for actions in rows for tokens in (actions.shifts, *actions.reductions.values()))

    def _possible(self, stacks: _Stacks) -> Bits:
        return bits_of(token for token in members(self._likely(stacks)) if self._after(stacks, token))

    def _after(self, stacks: _Stacks, token: int) -> _Stacks:
        """The stacks after any reductions on `token`, and then its shift."""
        checkpoint()
        pending, seen, shifted = list(stacks), set(stacks), set()
        for top in pending:
            stack, bound = top
            self._work += 1
            if self._work > self._most_work or len(stack) > _MOST_STATES:
                raise _SearchTooLong
            actions = self._actions(stack[-1])
            if actions.shifts >> token & 1 and (target := self.table.graph.goto(stack[-1], token)):
                shifted.add(((*stack, target), bound))
            for production, tokens in actions.reductions.items():
                if tokens >> token & 1:
                    reduced = self._reduced(top, production)
                    self._work += len(reduced) // _SET_MEMBERS_TO_A_STACK
                    fresh = reduced - seen
                    seen |= fresh
                    pending += fresh
        return frozenset(shifted)

    def _reduced(self, top: _Top, production: int) -> set[_Top]:
        stack, bound = top
        length, head = len(self.cfg.bodies[production]), self.cfg.heads[production]
        if bound is not None and length >= len(stack) - 1:
            if production != bound:
                return set()
            bound = None
        if length >= len(stack):
            key = (stack[0], length - len(stack) + 1, head)
            if key not in self._in_any_context:
                self._in_any_context[key] = self._reduced_below(*key)
            return self._in_any_context[key]
        below = stack[: len(stack) - length]
        target = self.table.graph.goto(below[-1], head)
        return {((*below, target), bound)} if target else set()

    def _reduced_below(self, bottom: State, depth: int, head: int) -> set[_Top]:
        """A reduction that takes off more than is known of the stack may uncover any of many states."""
        graph, states = self.table.graph, {bottom}
        for _ in range(depth):
            states = {before for state in states for before in graph.predecessors(state)}
            self._work += len(states) // _STATES_TO_A_STACK
        return {((state, target), None) for state in states if (target := graph.goto(state, head))}
