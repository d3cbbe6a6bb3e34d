"""The LR parser. For a generator's grammar it makes Bison's default reductions, and recovers as Yacc does."""

from collections import Counter
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from grammar_core.analysis.analysis import Verdict
from grammar_core.analysis.cfg import END
from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.table import Actions
from grammar_core.base.bits import Bits
from grammar_core.base.budget import Limits
from grammar_core.model.method import Method
from grammar_core.parsing.loop_watch import LoopWatch
from grammar_core.parsing.repair import Repairer
from grammar_core.parsing.trace import SHOWN, Branch, Trace

_SHIFT = -1
_QUIET_SHIFTS = 3
"""Yacc reports no new error until it has shifted this many tokens."""
_UNWATCHED = 100
"""Most tokens take fewer steps than this, and so never pay for the watch on loops."""


class LrStack:
    __slots__ = ("below", "branch", "state")

    def __init__(self, state: State, below: "LrStack | None", branch: Branch | None = None) -> None:
        self.state, self.below, self.branch = state, below, branch

    def __iter__(self) -> "Iterator[LrStack]":
        frame: LrStack | None = self
        while frame:
            yield frame
            frame = frame.below


class _Row(NamedTuple):
    actions: Actions
    default: int | None


class ShiftReduce:
    """In a conflict it shifts, or else takes the earlier alternative."""

    def __init__(self, verdict: Verdict, limits: Limits) -> None:
        self.table, self.cfg, self.limits = verdict.table, verdict.table.cfg, limits
        grammar = self.cfg.grammar
        self.error = self.cfg.numbers.get(grammar.error_token or "", END)
        self.has_defaults = grammar.conventions.makes_default_reductions and verdict.method in (
            Method.LALR,
            Method.IELR,
        )
        self._rows: dict[State, _Row] = {}

    def _row(self, state: State) -> _Row:
        if state not in self._rows:
            actions, counts = self.table.actions(state), Counter[int]()
            taken = actions.shifts | actions.errors
            for production, tokens in actions.reductions.items():
                counts[production] = (tokens & ~taken).bit_count() if state.is_inadequate(self.cfg.terminals) else 1
                taken |= tokens
            is_free = self.has_defaults and not actions.shifts >> self.error & 1
            self._rows[state] = _Row(actions, next((each for each, _ in (+counts).most_common(1) if is_free), None))
        return self._rows[state]

    def _action(self, state: State, token: int) -> int | None:
        actions, default = self._row(state)
        if (actions.shifts | actions.errors) >> token & 1:
            return None if actions.errors >> token & 1 else _SHIFT
        return next((production for production, tokens in actions.reductions.items() if tokens >> token & 1), default)

    def _pushed(self, frame: LrStack, symbol: int, branch: Branch | None = None) -> LrStack:
        target = self.table.graph.goto(frame.state, symbol)
        assert target
        return LrStack(target, frame, branch)

    def _reduced(self, frame: LrStack, production: int, step: int) -> LrStack:
        *popped, below = islice(frame, len(self.cfg.bodies[production]) + 1)
        head = self.cfg.heads[production]
        return self._pushed(below, head, Branch(head, step, [each.branch for each in reversed(popped) if each.branch]))

    def _accepts(self, frame: LrStack, token: int) -> bool:
        target = self.table.graph.goto(frame.state, END) if token == END else None
        return target is not None and any(prefix.head == self.cfg.accept for prefix in target.kernel)

    def start(self) -> LrStack:
        return LrStack(self.table.states[0], None)

    def after(self, frame: LrStack, token: int) -> LrStack | None:
        """None also if the parser would never get past the token. Raises `LimitExceeded`."""
        watch, height = None, 0
        for step in count():
            action = self._action(frame.state, token)
            if action is None or self._accepts(frame, token):
                return None if action is None else frame
            frame = self._pushed(frame, token) if action == _SHIFT else self._reduced(frame, action, 0)
            if action == _SHIFT and token != END:
                return frame
            height += 1 if action == _SHIFT else 1 - len(self.cfg.bodies[action])
            if step >= _UNWATCHED:
                watch = watch or LoopWatch(self.limits)
                if watch.repeats((frame.state, frame.below and frame.below.state), height):
                    break
        return None

    def likely(self, frame: LrStack) -> Bits:
        return self.table.expected(frame.state)

    def _step(
        self, trace: Trace, verb: str, action: str, position: int, frame: LrStack, handle: tuple[str, ...] | None = None
    ) -> None:
        states = tuple(self.table.numbers.get(each.state, 0) for each in islice(frame, SHOWN + 1))[::-1]
        trace.step(verb, action, position, (each.branch for each in frame if each.branch), states, handle)

    def run(self, trace: Trace) -> None:
        cfg, position, quiet = self.cfg, 0, 0
        recovers = bool(self.error) and any(self.error in body for body in cfg.bodies)
        frame = sound = self.start()
        inserted: list[int] = []
        while True:
            token = inserted[0] if inserted else trace.token(position)
            action = self._action(frame.state, token)
            if action == _SHIFT and self._accepts(frame, token):
                trace.accepted = not trace.faults
                self._step(trace, trace.last_verb, trace.last_verb, position, frame)
                break
            if action == _SHIFT:
                leaf = Branch(inserted[0], len(trace.steps)) if inserted else trace.leaf(position)
                shifted = self._pushed(frame, token, leaf)
                self._step(
                    trace, "shift", f"shift {cfg.names[token]}, to {self.table.numbers[shifted.state]}", position, frame
                )
                if not inserted:
                    position = trace.past(position)
                frame = sound = shifted
                inserted, quiet = inserted[1:], max(quiet - 1, 0)
            elif action is not None:
                handle = tuple(cfg.names[symbol] for symbol in cfg.bodies[action])
                self._step(trace, "reduce", f"reduce {cfg.spell_production(action)}", position, frame, handle=handle)
                frame = self._reduced(frame, action, len(trace.steps) - 1)
            else:
                repair = None if quiet else Repairer(self, trace).report(sound, position)
                resumed = self._recovered(trace, frame, position, quiet == _QUIET_SHIFTS) if recovers else None
                if resumed:
                    if quiet == _QUIET_SHIFTS:
                        position += 1
                    frame, sound, quiet = resumed, resumed, _QUIET_SHIFTS
                elif repair and not recovers:
                    self._step(trace, "error", f"error: {trace.faults[-1].suggestion}", position, frame)
                    frame, inserted, position = sound, list(repair.inserted), position + repair.deleted
                else:
                    self._step(trace, "error", "error: stop", position, frame)
                    break
        trace.trees = [each.branch for each in frame if each.branch][::-1]

    def _recovered(self, trace: Trace, frame: LrStack, position: int, discards: bool) -> LrStack | None:
        below = next((each for each in frame if self._row(each.state).actions.shifts >> self.error & 1), None)
        if below is None or (discards and trace.token(position) == END):
            return None
        dropped = f"drop {self.cfg.names[trace.token(position)]}, " if discards else ""
        action = f"error: {dropped}pop to {self.table.numbers[below.state]}, shift error"
        self._step(trace, "recover", action, position, frame)
        return self._pushed(below, self.error, Branch(self.error, len(trace.steps) - 1))
