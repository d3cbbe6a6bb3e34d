"""Scanning: the longest match wins, and of equally long ones the earliest rule."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from grammar_core.automata.direct import Machine
from grammar_core.automata.patterns import Patterns
from grammar_core.base.bits import Bits, key_of
from grammar_core.base.budget import checkpoint
from grammar_core.base.lazy_dfa import LazyDfa, LazyState
from grammar_core.base.records import maker_of
from grammar_core.model.chars import UNICODE
from grammar_core.model.lexspec import Effect

_State: TypeAlias = LazyState[Bits, int]
"""Its members are positions, and its winner is a rule."""

_MOST_STATES = 20_000
_SHORT_BACKUP = 16
_BETWEEN_CHECKPOINTS = 4096
_CONTINUATION_BYTES = bytes(range(0x80, 0xC0))


class Match(NamedTuple):
    rule: int | None
    """None for a character that no rule matches."""
    text: str
    start: int
    """An offset in characters, even for a scanner of bytes."""
    condition: str
    seen: str = ""
    """All that was read before backing up. This and `candidates` are given only with the steps."""
    candidates: tuple[tuple[int, list[int]], ...] = ()
    """Each length at which some rules matched, with those rules."""
    loops: bool = False
    """Whether the real scanner never gets past this place. The character is passed over."""


def scan(
    patterns: Patterns, effects: Sequence[Effect], text: str, with_steps: bool = False, with_skipped: bool = True
) -> Iterator[Match]:
    """A rule never wins with the empty string. A scanner of bytes is given the text in UTF-8."""
    spec = patterns.spec
    in_bytes = spec.alphabet != UNICODE and not text.isascii()
    units = text.encode("utf-8", "replace").decode("latin-1") if in_bytes else text
    machine = patterns.machine

    def step(positions: Bits, character: str) -> Bits:
        return patterns.without_finished(machine.step(positions, character))

    dfa = LazyDfa(step, machine.winner, key_of, _MOST_STATES)
    starts = {place: dfa.state(positions) for place, positions in patterns.by_condition(machine.starts).items()}
    nowhere, no_effect = dfa.state(0), Effect()
    entries = {
        condition.name: (starts.get((condition.name, False), nowhere), starts.get((condition.name, True), nowhere))
        for condition in spec.conditions
    }
    cutters = {rule: _HeadCutter(patterns, rule) for rule in patterns.usable if spec.rules[rule].trailing}
    longest, match_from = _Muncher(units).longest, maker_of(Match)
    stack = [spec.conditions[0].name]
    size, token_start, offset, place, standstill, checked = len(units), 0, 0, 0, 0, 0
    most_standstills = len(spec.conditions)
    while offset < size:
        if offset >= checked:
            checkpoint()
            checked = offset + _BETWEEN_CHECKPOINTS
        condition = stack[-1]
        within_line, at_line_start = entries.get(condition) or (nowhere, nowhere)
        start = within_line if offset and units[offset - 1] != "\n" else at_line_start
        rule, end, stop = longest(start, offset)
        if rule in cutters:
            end = offset + cutters[rule].length(units[offset:end])
        standstill = 0 if end > offset else standstill + 1
        if loops := standstill > most_standstills:
            rule, end, standstill = None, offset + 1, 0
        effect = no_effect if rule is None else effects[rule]
        if effect.switches:
            switch(stack, effect)
        if not effect.more:
            taken = units[token_start:end]
            if with_skipped or not effect.skipped:
                match = match_from((rule, _decoded(taken) if in_bytes else taken, place, condition, "", (), loops))
                if with_steps:
                    seen, candidates = _steps(start, units[offset:stop], machine)
                    match = match._replace(seen=_decoded(seen) if in_bytes else seen, candidates=candidates)
                yield match
            place += len(taken.encode("latin-1").translate(None, _CONTINUATION_BYTES)) if in_bytes else len(taken)
            token_start = end
        offset = end


def _decoded(units: str) -> str:
    return units.encode("latin-1").decode("utf-8", "backslashreplace")


def switch(stack: list[str], effect: Effect) -> None:
    for verb, name in effect.switches:
        if verb == "begin" or (verb == "pop" and len(stack) > 1):
            stack.pop()
        if verb != "pop":
            stack.append(name)


class _Muncher:
    """Remembers where a long attempt found no match, so that backing up takes linear time in all (Reps, 1998)."""

    def __init__(self, units: str) -> None:
        self.units, self.size = units, len(units)
        self.hopeless: set[tuple[Bits, int]] = set()
        """States, each with an offset from which it reaches no match."""
        self.horizon = 0
        """No hopeless offset lies beyond this one."""

    def longest(self, start: _State, offset: int) -> tuple[int | None, int, int]:
        """The rule that wins, the end of its match, and how far it read. With no rule, one character is taken."""
        units, size, horizon = self.units, self.size, self.horizon
        best, end, stop, state = None, offset + 1, offset, start
        while stop < size and (stop >= horizon or (state.members, stop) not in self.hopeless):
            following = state[units[stop]]
            stop += 1
            if following is None:
                break
            state = following
            if state.winner is not None:
                best, end = state.winner, stop
        if stop - end > _SHORT_BACKUP:
            self._remember(start, offset, end, stop)
        return best, end, stop

    def _remember(self, start: _State, offset: int, end: int, stop: int) -> None:
        if offset >= self.horizon:
            self.hopeless.clear()
        for reached, state in enumerate(_path(start, self.units[offset:stop]), offset + 1):
            if reached > end:
                self.hopeless.add((state.members, reached))
        self.horizon = max(self.horizon, stop + 1)


def _path(start: _State, text: str) -> Iterator[_State]:
    """The state after each character, until the DFA is stuck."""
    state = start
    for character in text:
        if (following := state[character]) is None:
            return
        yield (state := following)


def _steps(start: _State, read: str, machine: Machine) -> tuple[str, tuple[tuple[int, list[int]], ...]]:
    """What the scanner has seen, and the candidates. A scanner does not read on from a state that has no moves."""
    path = list(_path(start, read))
    matching = ((length, state) for length, state in enumerate(path, 1) if state.winner is not None)
    candidates = tuple((length, machine.accepted(state.members)) for length, state in matching)
    return read[: len(path)] if path and not path[-1].members & ~machine.final else read, candidates


class _HeadCutter:
    def __init__(self, patterns: Patterns, rule: int) -> None:
        machine = Machine(dict(enumerate(patterns.halves(rule))), patterns.spec.alphabet)
        dfa = LazyDfa(machine.step, machine.winner, key_of, _MOST_STATES)
        self.head, self.trailing = map(dfa.state, machine.starts.values())

    def length(self, matched: str) -> int:
        """The length of the longest head after which the rest matches the trailing context."""
        cuts = self._lengths(self.head, matched)
        return next(cut for cut in reversed(cuts) if len(matched) - cut in self._lengths(self.trailing, matched[cut:]))

    def _lengths(self, start: _State, text: str) -> list[int]:
        return [length for length, state in enumerate([start, *_path(start, text)]) if state.winner is not None]
