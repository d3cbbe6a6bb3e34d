"""SLL prediction as ANTLR's own goes about it: the precedence of an operator is tested only after the looking ahead.

The configurations behind each such test are kept apart from the other configurations of their alternative, in a lane.
"""

from typing import NamedTuple

from grammar_core.dialects.antlr.runner.atn import AtnState, DecisionState, StopState
from grammar_core.dialects.antlr.runner.closure import Configs
from grammar_core.dialects.antlr.runner.literal_atn import LiteralAtn, LiteralClosure, operators_of
from grammar_core.dialects.antlr.runner.lookahead import (
    LookaheadBudget,
    LookaheadDfa,
    LookaheadState,
    sharing_of,
    without_operators_of,
)
from grammar_core.dialects.antlr.runner.stacks import EMPTY, Stacks

_ABOVE_ALL = 1 << 30
"""No operator applies in a call of this precedence."""


class _Lane(NamedTuple):
    alt: int
    guard: int = _ABOVE_ALL
    """The lane counts in a call with at most this precedence."""


class GuardedDfa(LookaheadDfa):
    """The keys of a state's `alternatives` are the numbers of lanes."""

    def __init__(self, atn: LiteralAtn) -> None:
        super().__init__(LiteralClosure(atn, is_exact=False))
        self.atn = atn
        self._lanes: list[_Lane] = []
        self._numbers: dict[_Lane, int] = {}
        self._starts: dict[tuple[DecisionState, int], LookaheadState] = {}

    def start(
        self, decision: DecisionState, precedence: int, stacks: Stacks, budget: LookaheadBudget
    ) -> LookaheadState:
        is_loop = decision is decision.rule.loop  # only the operator loop has a start for each precedence
        key = decision, precedence if is_loop else 0
        if known := self._starts.get(key):
            return known
        if is_loop:
            lanes = self._of_loop(decision, precedence)
        else:
            lanes = {}
            for alt, target in enumerate(decision.targets):
                lanes[_Lane(alt)] = self.closure.of([(target, EMPTY, 0)], _ABOVE_ALL)
                for guard in self.closure.guards(target, _ABOVE_ALL):
                    lanes[_Lane(alt, guard.precedence)] = self.closure.of([(guard.next, EMPTY, 0)])
        budget.spend(sum(map(len, lanes.values())))
        state = self._starts[key] = LookaheadState({self._number(lane): configs for lane, configs in lanes.items()})
        return state

    def _of_loop(self, loop: DecisionState, precedence: int) -> dict[_Lane, Configs]:
        """Where several operators reach one state, ANTLR's filter compares the stacks of only the last of them."""
        going_on, leaving = (
            self.closure.of([(target, EMPTY, 0)], precedence, filtered=loop.rule) for target in loop.targets
        )
        last: Configs = {}
        for operator in operators_of(loop.rule):
            last |= self.closure.of([(operator, EMPTY, 0)], precedence)
        return {_Lane(0): going_on, _Lane(1): without_operators_of(last, leaving)}

    def allowed(self, state: LookaheadState, precedence: int) -> list[int]:
        """The state's alternatives that a call of this precedence may take."""
        lanes = (self._lanes[number] for number in state.alternatives)
        return sorted({lane.alt for lane in lanes if lane.guard >= precedence})

    def finished(self, state: LookaheadState, precedence: int) -> int | None:
        """As `LookaheadState.finished`. A lane that precedence bars is the last resort."""
        done = [
            self._lanes[number]
            for number, configs in state.alternatives.items()
            if LookaheadState({number: configs}).finished() is not None
        ]
        return min(done, key=lambda lane: (lane.guard < precedence, lane.alt)).alt if done else None

    def _number(self, lane: _Lane) -> int:
        if lane not in self._numbers:
            self._numbers[lane] = len(self._lanes)
            self._lanes.append(lane)
        return self._numbers[lane]

    def _judged(self, alternatives: dict[int, Configs]) -> LookaheadState:
        alts = {self._lanes[number].alt for number in alternatives}
        if len(alts) < 2:
            return LookaheadState(alternatives, min(alts, default=None))
        in_state: dict[AtnState, set[int]] = {}
        has_rivals = False
        for (state, _), numbers in sharing_of(alternatives).items():
            rivals = {self._lanes[number].alt for number in numbers}
            in_state.setdefault(state, set()).update(rivals)
            has_rivals = has_rivals or len(rivals) > 1
        is_conflict = all(isinstance(state, StopState) for state in in_state) or (
            has_rivals and all(len(rivals) > 1 for rivals in in_state.values())
        )
        return LookaheadState(alternatives, min(alts) if is_conflict else None, is_conflict)
