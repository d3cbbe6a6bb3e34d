"""The DFA of each lexer mode, which grows as texts ask for its edges.

Configurations are in the order of preference, and that is how a lazy loop ends: once its rule has matched, the later
configurations of that rule that have been through a lazy loop are dropped.
"""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple, TypeAlias

from grammar_core.base.budget import checkpoint
from grammar_core.base.lazy_dfa import LazyDfa, LazyState
from grammar_core.dialects.antlr.runner.atn import (
    ActionState,
    AtnRule,
    AtnState,
    CallState,
    DecisionState,
    PredicateState,
    StopState,
)
from grammar_core.dialects.antlr.runner.lexer_atn import END_OF_TEXT, CharMatch, CommandState, LexerAtn, LexerCommand
from grammar_core.dialects.antlr.runner.stacks import EMPTY, Stacks, StackTable


class LexerPath(NamedTuple):
    """What a configuration has been through."""

    rule: AtnRule
    is_lazy: bool = False
    commands: tuple[LexerCommand, ...] = ()
    has_predicate: bool = False
    has_action: bool = False


_Config = tuple[AtnState, Stacks, LexerPath]
LexerState: TypeAlias = LazyState[tuple[_Config, ...], LexerPath]
"""A state's move on the empty string stands for its move at the end of the text."""


def matched_paths(configs: tuple[_Config, ...]) -> Iterator[LexerPath]:
    """The paths that have reached the end of their rule, the preferred one first."""
    return (path for state, _, path in configs if isinstance(state, StopState))


class LexerDfa:
    def __init__(self, atn: LexerAtn) -> None:
        self.atn = atn
        self._stacks = StackTable(empty_is_any=False)
        self._dfa = LazyDfa(self._step, lambda configs: next(matched_paths(configs), None))
        self._starts: dict[str, LexerState] = {}
        self._targets: dict[tuple[tuple[_Config, ...], bool], tuple[_Config, ...]] = {}
        """Most letters move the same configurations, and the closure after them is the dear part of a step."""

    def start(self, mode: str) -> LexerState:
        if mode not in self._starts:
            reached: dict[_Config, bool] = {}
            for rule in self.atn.modes.get(mode, ()):
                self._close((rule.start, EMPTY, LexerPath(rule)), reached, False, False)
            self._starts[mode] = self._dfa.state(tuple(compress(reached, reached.values())))
        return self._starts[mode]

    def _step(self, configs: tuple[_Config, ...], character: str) -> tuple[_Config, ...]:
        checkpoint()
        point = ord(character) if character else END_OF_TEXT
        moving = [config for config in configs if isinstance(config[0], CharMatch) and config[0].chars.has(point)]
        if (key := (tuple(moving), not character)) not in self._targets:
            self._targets[key] = self._target(*key)
        return self._targets[key]

    def _target(self, moving: tuple[_Config, ...], at_end: bool) -> tuple[_Config, ...]:
        reached: dict[_Config, bool] = {}
        matched = None
        for state, stacks, path in moving:
            has_matched = path.rule is matched
            if not (has_matched and path.is_lazy) and self._close(
                (state.next, stacks, path), reached, has_matched, at_end
            ):
                matched = path.rule
        return tuple(compress(reached, reached.values()))

    def _close(self, first: _Config, reached: dict[_Config, bool], has_matched: bool, at_end: bool) -> bool:
        """Adds the closure of `first` to `reached`, marking what to keep. Returns whether the rule has matched."""
        pending = [first]
        while pending:
            state, stacks, path = config = pending.pop()
            if config in reached:
                continue
            reached[config] = False
            if isinstance(state, CharMatch):
                reached[config] = not (has_matched and path.is_lazy)
                if at_end and state.chars.has(END_OF_TEXT):
                    pending.append((state.next, stacks, path))
            elif isinstance(state, DecisionState):
                path = path._replace(is_lazy=True) if state.is_lazy else path
                pending += [(target, stacks, path) for target in reversed(state.targets)]
            elif isinstance(state, CallState):
                below = stacks if stacks is not EMPTY and isinstance(state.next, StopState) else None
                pending.append((state.callee.start, below or self._stacks.pushed(state.next, stacks), path))
            elif isinstance(state, StopState) and stacks is EMPTY:
                reached[config] = has_matched = True
            elif isinstance(state, StopState):
                pending += [(top, below, path) for top, below in stacks.tops.items()]
            else:
                pending.append((state.next, stacks, _through(state, path, stacks is EMPTY)))
        return has_matched


def _through(state: AtnState, path: LexerPath, is_outermost: bool) -> LexerPath:
    """The commands and actions of a rule count only when it is the token, not when another rule uses it."""
    if isinstance(state, PredicateState):
        return path._replace(has_predicate=True)
    if isinstance(state, CommandState) and is_outermost:
        return path._replace(commands=path.commands + state.commands)
    return path._replace(has_action=True) if isinstance(state, ActionState) and is_outermost else path
