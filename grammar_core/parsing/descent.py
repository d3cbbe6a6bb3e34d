"""Recursive descent with backtracking. It keeps its own stack, so that it can go back into a rule that has returned."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import END
from grammar_core.base.linked import Linked, items_of
from grammar_core.base.wording import code
from grammar_core.parsing.trace import Branch, Trace

_Trail: TypeAlias = Linked[tuple[int, int]]
"""The productions tried so far, last first, each with its step."""


class _Goal(NamedTuple):
    symbol: int
    then: "_Goal | None"
    began: int = -1
    """If this goal only marks the return from a rule: the position where that rule began."""
    forks: int = 0
    """For a mark: how many forks were open when the rule began."""
    resumes: "_Goal | None" = None
    """For a mark: the next goal that is no mark. Right recursion piles up a mark for each token."""


class _Fork(NamedTuple):
    """A place to backtrack to, where a rule has alternatives left to try."""

    goal: _Goal
    position: int
    trail: _Trail
    tried: int


def _past_marks(goal: _Goal | None) -> _Goal | None:
    return goal.resumes if goal and goal.began >= 0 else goal


def _symbols(goal: _Goal | None) -> Iterator[int]:
    while goal := _past_marks(goal):
        yield goal.symbol
        goal = goal.then


def _callers(goal: _Goal | None, position: int) -> Iterator[int]:
    """The rules under way that have read nothing yet, innermost first."""
    while goal and goal.began in (-1, position):
        if goal.began == position:
            yield goal.symbol
        goal = goal.then


def descend(trace: Trace, limited: bool) -> None:
    """With `limited`, a rule that has matched is never tried again. A rejected input gets its furthest failure."""
    cfg = trace.cfg
    goal: _Goal | None = _Goal(cfg.bodies[0][0], _Goal(END, None))
    forks: list[_Fork] = []
    trail: _Trail = None
    position = tried = furthest = expected = 0
    while goal:
        symbol, token = goal.symbol, trace.token(position)
        if goal.began >= 0:
            if limited:
                del forks[goal.forks :]
            goal = goal.then if limited else goal.resumes
        elif symbol == token:
            verb = "match" if goal.then else "accept"
            trace.step(verb, f"match {cfg.names[token]}" if goal.then else verb, position, _symbols(goal))
            goal, position = goal.then, trace.past(position)
        elif symbol in (callers := list(_callers(goal, position)) if symbol > cfg.accept else []):
            loop = " ⇒ ".join(cfg.names[caller] for caller in [*callers[callers.index(symbol) :: -1], symbol])
            trace.step("stop", f"stop: left recursion, {loop}", position, _symbols(goal))
            name = code(cfg.names[symbol])
            trace.notes.append(f"{name} is left-recursive ({code(loop)}): it would call itself for ever.")
            break
        elif tried < len(cfg.alternatives[symbol]):
            production = cfg.alternatives[symbol][tried]
            mark = _Goal(symbol, goal.then, position, len(forks), _past_marks(goal.then))
            if tried + 1 < len(cfg.alternatives[symbol]):
                forks.append(_Fork(goal, position, trail, tried + 1))
            trail, tried = ((production, len(trace.steps)), trail), 0
            trace.step("try", f"try {cfg.spell_production(production)}", position, _symbols(goal))
            goal = mark
            for inner in reversed(cfg.bodies[production]):
                goal = _Goal(inner, goal)
        else:
            if position > furthest and symbol < cfg.accept:
                furthest, expected = position, 0
            if position == furthest and symbol < cfg.accept:
                expected |= 1 << symbol
            then = f"go back to {cfg.names[forks[-1].goal.symbol]}" if forks else "nothing is left to try"
            trace.step("backtrack", f"{cfg.names[symbol]} is not {cfg.names[token]}: {then}", position, _symbols(goal))
            if not forks:
                trace.fail(furthest, expected)
                break
            goal, position, trail, tried = forks.pop()
    trace.accepted, trace.trees = goal is None, [_tree(trace, trail)]


def _tree(trace: Trace, trail: _Trail) -> Branch:
    cfg, taken = trace.cfg, list(items_of(trail))
    root, position = Branch(cfg.bodies[0][0]), 0
    pending = [root]
    while pending:
        node = pending.pop()
        if node.symbol < cfg.accept:
            node.lexeme = trace.leaf(position).lexeme if trace.token(position) == node.symbol else None
            position += 1
        elif taken:
            pending += reversed(node.expand(cfg, *taken.pop()))
    return root
