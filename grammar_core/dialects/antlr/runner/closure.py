"""The paper's `closure` and `move`, for the configurations of one alternative."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from grammar_core.base.best_first import BestFirst
from grammar_core.dialects.antlr.lexer import EOF
from grammar_core.dialects.antlr.runner.atn import ActionState, AtnRule, AtnState, CallState, DecisionState, StopState
from grammar_core.dialects.antlr.runner.parser_atn import ParserAtn, PrecedenceState, TokenMatch
from grammar_core.dialects.antlr.runner.stacks import EMPTY, Stacks, StackTable

OUTSIDE, UNFILTERED = 1, 2
"""A configuration is marked `OUTSIDE` once it has left the deciding rule.

It is also marked `UNFILTERED` if it left through a call that is not an operator's operand.
"""

Configs: TypeAlias = dict[AtnState, tuple[Stacks, int]]
"""The states that wait for a token or have ended the parse, each with its stacks and its marks."""
Seed: TypeAlias = tuple[AtnState, Stacks, int]

DONE = AtnRule("").stop
"""Where a configuration is once the start rule has ended."""


class _Reach(NamedTuple):
    """What a state leads to within its rule before anything is read."""

    matches: list[TokenMatch]
    calls: list[CallState]
    ends: bool


class ConfigClosure:
    """With `is_exact` (LL), the stacks are the parser's own. Without (SLL), a rule may return to any of its callers."""

    def __init__(self, atn: ParserAtn, is_exact: bool) -> None:
        self.atn, self.is_exact = atn, is_exact
        self.stacks = StackTable(empty_is_any=not is_exact)
        self._reaches: dict[tuple[AtnState, int, bool, bool], _Reach] = {}

    def called(self, call: CallState, stacks: Stacks) -> Stacks:
        """An exact stack leaves out a call that ends its rule, so that a long `else if` chain does not deepen it."""
        return stacks if self.is_exact and isinstance(call.next, StopState) else self.stacks.pushed(call.next, stacks)

    def of(
        self, seeds: Iterable[Seed], precedence: int = 0, at_end: bool = False, filtered: AtnRule | None = None
    ) -> Configs:
        """`precedence` is that of the call that the seeds are in. As in ANTLR, no other call's guard is tested."""
        configs: Configs = {}
        calls: dict[AtnRule, list[tuple[CallState, Stacks, int]]] = {}
        pending = [(*seed, precedence) for seed in seeds]
        seen = set(pending)
        while pending:
            state, stacks, marks, level = pending.pop()
            reach = self._reach(state, level, stacks, at_end)
            if not at_end:
                self._add(configs, reach.matches, stacks, marks)
                for call in reach.calls:
                    calls.setdefault(call.callee, []).append((call, stacks, marks))
            if reach.ends:
                for returned in self.returns(configs, state.rule, stacks, marks, filtered):
                    if returned not in seen:
                        seen.add(returned)
                        pending.append(returned)
        if calls:
            self._descend(configs, calls)
        return configs

    def is_operand(self, loop: DecisionState, stacks: Stacks) -> bool:
        """An operand need not go round its rule's loop: it returns to that loop, which reads the same tokens."""
        return stacks.only_top is loop

    def returns(
        self, configs: Configs, rule: AtnRule, stacks: Stacks, marks: int, filtered: AtnRule | None
    ) -> list[tuple[AtnState, Stacks, int, int]]:
        found = [(top, below, marks, 0) for top, below in stacks.tops.items()]
        if stacks.has_empty and (self.is_exact or not rule.calls):
            self._add(configs, [DONE if self.is_exact else rule.stop], EMPTY, marks)
        elif stacks.has_empty:
            for call in rule.calls:
                more = OUTSIDE | UNFILTERED if rule is filtered and not call.precedence else OUTSIDE
                found.append((call.next, EMPTY, marks | more, 0))
        return found

    def _descend(self, configs: Configs, calls: dict[AtnRule, list[tuple[CallState, Stacks, int]]]) -> None:
        """Enters each called rule once, after all its callers, with the union of their stacks."""
        search: BestFirst[tuple[int, str], AtnRule] = BestFirst()
        for rule in calls:
            search.add((rule.rank, rule.name), rule)
        for _, rule in search.take():
            stacks, marks = self._joined(calls[rule])
            reach = self._reach(rule.start, 0, stacks, False)
            self._add(configs, reach.matches, stacks, marks)
            for call in reach.calls:
                if call.callee not in calls:
                    calls[call.callee] = []
                    search.add((call.callee.rank, call.callee.name), call.callee)
                calls[call.callee].append((call, stacks, marks))

    def _joined(self, calls: list[tuple[CallState, Stacks, int]]) -> tuple[Stacks, int]:
        union, tops, tails, all_marks = self.stacks.union, dict[AtnState, Stacks](), [], 0
        for call, stacks, marks in calls:
            all_marks |= marks
            if self.is_exact and isinstance(call.next, StopState):
                tails.append(stacks)
            else:
                tops[call.next] = union(tops[call.next], stacks) if call.next in tops else stacks
        joined = self.stacks.of(tops) if tops else tails.pop()
        for tail in tails:
            joined = union(joined, tail)
        return joined, all_marks

    def _add(self, configs: Configs, states: Iterable[AtnState], stacks: Stacks, marks: int) -> None:
        new = stacks, marks
        for state in states:
            old = configs.get(state)
            configs[state] = (self.stacks.union(old[0], stacks), old[1] | marks) if old else new

    def _reach(self, state: AtnState, precedence: int, stacks: Stacks, at_end: bool) -> _Reach:
        is_operand = state.rule.loop is not None and self.is_operand(state.rule.loop, stacks)
        key = state, precedence, is_operand, at_end
        return self._reaches.get(key) or self._reaches.setdefault(key, self._walk(*key))

    def _walk(self, first: AtnState, precedence: int, is_operand: bool, at_end: bool) -> _Reach:
        nullable = self.atn.nullable_at_end if at_end else self.atn.nullable
        pending, seen = [(first, precedence)], dict[tuple[AtnState, int], None]()
        while pending:
            state, level = place = pending.pop()
            if place in seen:
                continue
            seen[place] = None
            if isinstance(state, DecisionState):
                targets = state.targets[1:] if is_operand and state is state.rule.loop else state.targets
                pending += [(target, level) for target in targets]
            elif isinstance(state, ActionState):  # ANTLR looks at no predicate behind an action
                pending.append((state.next, 0))
            elif _passes(state, level, nullable, at_end):
                pending.append((state.next, level))
        states = dict.fromkeys(state for state, _ in seen)
        matches = [state for state in states if isinstance(state, TokenMatch)]
        calls = [state for state in states if isinstance(state, CallState)]
        return _Reach(matches, calls, first.rule.stop in states)


def _passes(state: AtnState, precedence: int, nullable: set[AtnRule], at_end: bool) -> bool:
    if isinstance(state, TokenMatch):
        return at_end and EOF in state.tokens
    if isinstance(state, CallState):
        return state.callee in nullable
    return not isinstance(state, PrecedenceState) or state.precedence >= precedence


def moved(configs: Configs, token: str) -> list[Seed]:
    return [
        (state.next, stacks, marks)
        for state, (stacks, marks) in configs.items()
        if isinstance(state, TokenMatch) and token in state.tokens
    ]


def stopped(configs: Configs) -> Configs:
    return {state: config for state, config in configs.items() if isinstance(state, StopState)}
