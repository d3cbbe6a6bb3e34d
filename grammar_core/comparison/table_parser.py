"""An LR parser as it runs: precedence first, then a shift, then the earlier alternative.

It leaves out default reductions, which only put off an error, and recovery, which follows one.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import END
from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.table import Table
from grammar_core.base.bits import Bits
from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.attempts import Attempt, Reduction, Symbols
from grammar_core.model.inputs import CannotRun
from grammar_core.parsing.loop_watch import LoopWatch

SHIFT, ERROR = -1, -2
"""Any other action is the production to reduce. An error is one that precedence asks for."""
_UNWATCHED_MOVES = 50
"""Few tokens need more, so the search for a loop begins only then."""
_MOST_FORKS = 200
_STEPS_TO_A_MOVE = 2


class StackTop(NamedTuple):
    state: State
    below: "StackTop | None" = None
    start: int = 0
    """Where the tokens of its symbol begin."""

    def down(self, count: int) -> "StackTop":
        top = self
        for _ in range(count):
            assert top.below
            top = top.below
        return top


_Done: TypeAlias = "tuple[Reduction, _Done] | None"


class _IdleMoves:
    """Watches the moves since the last token for a loop, which a grammar with a cycle can have."""

    def __init__(self) -> None:
        self._count = self._height = 0
        self._watch: LoopWatch | None = None

    def loop(self, top: StackTop, popped: int) -> bool:
        """After a move that took `popped` states off the stack and put one on."""
        self._count += 1
        if self._count < _UNWATCHED_MOVES:
            return False
        assert top.below
        self._height += 1 - popped
        self._watch = self._watch or LoopWatch(None)  # each move is paid for out of the budget
        return self._watch.repeats((top.below.state, top.state), self._height)


class TableParser:
    def __init__(self, table: Table, budget: StepBudget) -> None:
        self.table, self.cfg, self.budget = table, table.cfg, budget
        self.bottom = StackTop(table.states[0])
        self._rows: dict[State, dict[int, Bits]] = {}
        self._gotos: dict[tuple[State, int], State] = {}

    def row(self, state: State) -> dict[int, Bits]:
        """The tokens of each action. Only a generalised parser has two actions for a token."""
        if state not in self._rows:
            actions = self.table.actions(state)
            row, taken = {SHIFT: actions.shifts, ERROR: actions.errors}, actions.shifts | actions.errors
            for production, tokens in actions.reductions.items():
                row[production] = tokens & ~(actions.errors if self.cfg.grammar.generalised else taken)
                taken |= tokens
            self._rows[state] = row
        return self._rows[state]

    def actions(self, state: State, token: int) -> list[int]:
        if not state.is_inadequate(self.cfg.terminals) and state.complete:  # this spares most lookahead sets
            return [self.cfg.alternatives[state.complete[0].head][state.complete[0].complete[0]]]
        return [action for action, tokens in self.row(state).items() if tokens >> token & 1 and action != ERROR]

    def goto(self, state: State, symbol: int) -> State:
        target = self._gotos.get((state, symbol))
        if target is None:
            target = self.table.graph.goto(state, symbol)
            assert target
            self._gotos[state, symbol] = target
        return target

    def pushed(self, top: StackTop, symbol: int, start: int = 0) -> StackTop:
        return StackTop(self.goto(top.state, symbol), top, start)

    def reduced(self, top: StackTop, production: int, position: int = 0) -> StackTop:
        length = len(self.cfg.bodies[production])
        start = top.down(length - 1).start if length else position
        return self.pushed(top.down(length), self.cfg.heads[production], start)

    def accepts(self, top: StackTop) -> bool:
        return top.state.symbol == END and any(each.head == self.cfg.accept for each in top.state.complete)

    def moves(self, top: StackTop, token: int) -> Iterator[tuple[int, StackTop]]:
        """Each action up to the shift of `token` or an error, with the stack that it leaves."""
        idle = _IdleMoves()
        while True:
            self.budget.spend(_STEPS_TO_A_MOVE)
            action = next(iter(self.actions(top.state, token)), ERROR)
            if action != ERROR:
                top = self.pushed(top, token) if action == SHIFT else self.reduced(top, action)
            yield action, top
            if action in (SHIFT, ERROR) or idle.loop(top, len(self.cfg.bodies[action])):
                return

    def after(self, top: StackTop, tokens: Symbols) -> StackTop | None:
        for token in tokens:
            *_, (action, top) = self.moves(top, token)
            if action != SHIFT:
                return None
        return top

    def parse(self, sentence: Symbols) -> Attempt:
        """A generalised parser backtracks. Raises `CannotRun` if it has to do so too often."""
        forks: list[tuple[StackTop, int, _Done, int | None]] = [(self.bottom, 0, None, None)]
        furthest = 0
        for count in range(_MOST_FORKS):
            if not forks:
                return Attempt(False, furthest)
            top, position, done, action = forks.pop()
            idle = _IdleMoves()
            while True:
                self.budget.spend(_STEPS_TO_A_MOVE)
                token = sentence[position] if position < len(sentence) else END
                if action is None:
                    action, *others = self.actions(top.state, token) or [ERROR]
                    forks += [(top, position, done, other) for other in others]
                if action == ERROR:
                    break
                if action == SHIFT:
                    top = self.pushed(top, token, position)
                    position, idle = (position, idle) if token == END else (position + 1, _IdleMoves())
                    furthest = max(furthest, position)
                else:
                    top = self.reduced(top, action, position)
                    done = (Reduction(action, top.start, position), done)
                if self.accepts(top):
                    return self._accepted(top, position, done, is_only_parse=not (count or forks))
                if idle.loop(top, 0 if action == SHIFT else len(self.cfg.bodies[action])):
                    break
                action = None
        raise CannotRun("The parser has too many ways to go.")

    def _accepted(self, top: StackTop, length: int, done: _Done, is_only_parse: bool) -> Attempt:
        whole = next(each for each in top.state.complete if each.head == self.cfg.accept)
        reductions = [Reduction(self.cfg.alternatives[whole.head][whole.complete[0]], 0, length)]
        while done:
            reductions.append(done[0])
            done = done[1]
        return Attempt(True, length, tuple(reversed(reductions)), is_only_parse=is_only_parse)
