"""SLL prediction as ANTLR's own goes about it: predicates and precedence are tested only after the looking ahead.

The configurations behind the same tests are kept apart from the other configurations of their alternative, in a lane.
"""

from typing import NamedTuple

from grammar_core.dialects.antlr.runner.atn import (
    ActionState,
    AtnRule,
    AtnState,
    CallState,
    DecisionState,
    MatchState,
    PredicateState,
    StopState,
)
from grammar_core.dialects.antlr.runner.closure import Configs, Seed
from grammar_core.dialects.antlr.runner.literal_atn import LiteralAtn, LiteralClosure
from grammar_core.dialects.antlr.runner.lookahead import (
    LookaheadBudget,
    LookaheadDfa,
    LookaheadState,
    sharing_of,
    without_operators_of,
)
from grammar_core.dialects.antlr.runner.parser_atn import PrecedenceState
from grammar_core.dialects.antlr.runner.stacks import EMPTY, Stacks

_ABOVE_ALL = 1 << 30
"""It is above the precedence of any call."""


class _Lane(NamedTuple):
    alt: int
    guard: int = _ABOVE_ALL
    """The lane counts in a call with at most this precedence."""
    predicates: frozenset[PredicateState] = frozenset()
    """They all count as true."""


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
        lanes = {
            lane: self.closure.of(seeds, filtered=decision.rule if is_loop else None)
            for lane, seeds in self._seeds(decision, budget).items()
        }
        budget.spend(sum(map(len, lanes.values())))
        if is_loop:
            lanes = self._filtered(lanes, precedence)
        state = self._starts[key] = LookaheadState({self._number(lane): configs for lane, configs in lanes.items()})
        return state

    def _seeds(self, decision: DecisionState, budget: LookaheadBudget) -> dict[_Lane, list[Seed]]:
        """Follows each path for as long as it may meet a test: up to a token or an action."""
        seeds: dict[_Lane, list[Seed]] = {}
        pending = [(_Lane(alt), target, EMPTY, 0) for alt, target in reversed([*enumerate(decision.targets)])]
        seen, filtered = (
            set[tuple[_Lane, AtnState, Stacks, int]](),
            decision.rule if decision is decision.rule.loop else None,
        )
        while pending:
            lane, state, stacks, marks = place = pending.pop()
            if place in seen:
                continue
            seen.add(place)
            budget.spend(1)
            if isinstance(state, DecisionState):
                is_operand = state is state.rule.loop and self.closure.is_operand(state, stacks)
                pending += [(lane, target, stacks, marks) for target in reversed(state.targets[is_operand:])]
            elif isinstance(state, StopState) and (stacks.tops or state.rule.calls):
                returned = self.closure.returns({}, state.rule, stacks, marks, filtered)
                pending += [(lane, *seed[:3]) for seed in returned]
            elif isinstance(state, CallState) and self._may_lead_to_a_test(state.callee):
                pending.append((lane, state.callee.start, self.closure.called(state, stacks), marks))
            elif isinstance(state, StopState | CallState | MatchState | ActionState):
                seeds.setdefault(lane, []).append((state, stacks, marks))
            else:
                is_in_own_call = stacks is EMPTY and not marks
                if isinstance(state, PredicateState) and (is_in_own_call or state not in self.atn.local_predicates):
                    lane = lane._replace(predicates=lane.predicates | {state})
                elif isinstance(state, PrecedenceState) and is_in_own_call:
                    lane = lane._replace(guard=state.precedence)
                pending.append((lane, state.next, stacks, marks))
        return seeds

    def _may_lead_to_a_test(self, callee: AtnRule) -> bool:
        return callee in self.atn.nullable or callee in self.atn.guarded_rules

    def _filtered(self, lanes: dict[_Lane, Configs], precedence: int) -> dict[_Lane, Configs]:
        """Where several operators reach one state, ANTLR's filter compares the stacks of only the last of them."""
        last: Configs = {}
        going_on: dict[_Lane, list[Seed]] = {}
        for lane, configs in lanes.items():
            if not lane.alt and lane.guard >= precedence:
                last |= configs
                seeds = going_on.setdefault(lane._replace(guard=_ABOVE_ALL), [])
                seeds += [(state, *config) for state, config in configs.items()]
        leaving = {lane: without_operators_of(last, configs) for lane, configs in lanes.items() if lane.alt}
        return {lane: self.closure.of(seeds) for lane, seeds in going_on.items()} | leaving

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
