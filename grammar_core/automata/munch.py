"""Scanning: the longest match wins, and of equally long ones the earliest rule."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from grammar_core.automata.longest_match import Muncher, cutters_of, entries_of, steps_of
from grammar_core.automata.patterns import Patterns
from grammar_core.base.budget import checkpoint
from grammar_core.base.records import maker_of
from grammar_core.model.lexspec import IF_ANY, Detour, Effect, ScannerActions

_MOST_PUSHES = 100
"""A scanner that pushes this many start conditions in one place is taken never to stop."""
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
    return ScannerRun(patterns, ScannerActions(effects), text).matches(with_steps, with_skipped)


class ScannerRun:
    """One scan of a text. Its attributes tell of the matches that have been given so far."""

    def __init__(self, patterns: Patterns, actions: ScannerActions, text: str, counts: bool = False) -> None:
        self._patterns, self._actions, self._text = patterns, actions, text
        self._winners: list[int | None] | None = [] if counts else None
        self.stack = [actions.start or patterns.spec.conditions[0].name]
        """The present start condition comes last."""
        self._saved: dict[str, str] = {}
        self.doubted: dict[int, int] = {}
        """The rules that have run and were not wholly followed, each with the place where it first ran."""
        self.stopped: Match | None = None
        """The match whose action reported the end of the input."""
        self.underflow: Match | None = None
        """The match whose action popped the empty stack, where that ends the program."""
        self.endless: list[Match] = []
        """The matches at the end of the input that follow all the others, and that repeat in turn for ever."""
        self.ran_out = False
        """Whether it came to the end of the input in a start condition that has no rule for that."""

    @property
    def winners(self) -> dict[int, int]:
        """With `counts`, how often each rule has run. Unlike `matches`, this leaves none out."""
        return {rule: times for rule, times in Counter(self._winners or ()).items() if rule is not None}

    def matches(self, with_steps: bool = False, with_skipped: bool = True) -> Iterator[Match]:
        """A rule never wins with the empty string. A scanner of bytes is given the text in UTF-8."""
        patterns, effects, text, stack = self._patterns, self._actions.effects, self._text, self.stack
        spec, machine = patterns.spec, patterns.machine
        units = given = patterns.units(text)
        in_bytes = units != text
        entries, cutters = entries_of(patterns), cutters_of(patterns)
        longest, match_from, no_effect = Muncher(units).longest, maker_of(Match), Effect()
        size, token_start, offset, place, standstill, checked = len(units), 0, 0, 0, 0, 0
        most_standstills, starts_line, retreats, winners = len(spec.conditions), True, _Retreats(), self._winners
        while offset < size:
            if offset >= checked:
                checkpoint()
                checked = offset + _BETWEEN_CHECKPOINTS
            condition = stack[-1]
            start = entries[condition][starts_line]
            rule, end, stop = longest(start, offset)
            if rule in cutters:
                end = offset + cutters[rule].length(units[offset:end])
            standstill = 0 if end > offset else standstill + 1
            if loops := standstill > most_standstills:
                rule, end, standstill = None, offset + 1, 0
            if end > token_start:
                starts_line = units[end - 1] == "\n"  # flex decides this before the action can give text back
            if winners is not None:
                winners.append(rule)
            effect = no_effect if rule is None else effects[rule]
            detour, taken, matched_to = effect.detour, units[token_start:end], end
            if detour:
                assert rule is not None
                taken, end = _kept(detour, taken, token_start)
                self._take(rule, detour, place)
            underflows = effect.switches and not switch(stack, effect) and self._actions.has_strict_stack
            if underflows or detour or (not effect.more and (with_skipped or not effect.skipped)):
                match = match_from((rule, _decoded(taken) if in_bytes else taken, place, condition, "", (), loops))
                if with_steps:
                    seen, candidates = steps_of(start, units[offset:stop], machine)
                    match = match._replace(seen=_decoded(seen) if in_bytes else seen, candidates=candidates)
                if underflows:
                    self.underflow = match
                    return
                if not effect.more and (with_skipped or not effect.skipped):
                    yield match
            if detour:
                if detour.stops:
                    self.stopped = match
                    return
                if detour.puts_back and units[end] != detour.puts_back:
                    units = units[:end] + detour.puts_back + units[end + 1 :]
                    longest = Muncher(units).longest
                if end <= offset and retreats.repeat(
                    matched_to, (token_start, end, units[end : end + 1], starts_line), stack
                ):
                    yield Match(None, "", place, stack[-1], loops=True)
                    return
            if not (effect.more or (detour and detour.lingers)):
                place += _characters_in(given[token_start:end]) if in_bytes else end - token_start
                token_start = end
            offset = end
        yield from self._at_end(has_kept_text=token_start < size)

    def _take(self, rule: int, detour: Detour, place: int) -> None:
        if detour.doubt:
            self.doubted.setdefault(rule, place)
        if detour.saves:
            self._saved[detour.saves[0]] = detour.saves[1] or self.stack[-1]
        if detour.restores:
            self.stack[-1] = self._saved.get(detour.restores) or self._patterns.spec.conditions[0].name

    def _at_end(self, has_kept_text: bool) -> list[Match]:
        """Unless its action reports the end, the scanner comes back to the rule of the condition that it is then in."""
        actions, stack, place = self._actions, self.stack, len(self._text)
        found: list[Match] = []
        rounds: dict[Hashable, tuple[int, int]] = {}
        """For each state that the scanner was in, how many tokens it had found and how deep its stack was."""
        while (rule := actions.at_end.get(stack[-1])) is not None:
            checkpoint()
            effect, match = actions.effects[rule], Match(rule, "", place, stack[-1])
            rounds = {state: seen for state, seen in rounds.items() if seen[1] <= len(stack)}
            if (state := (stack[-1], *sorted(self._saved.items()))) in rounds:
                found, self.endless = found[: rounds[state][0]], found[rounds[state][0] :]
                found += [] if self.endless else [Match(None, "", place, stack[-1], loops=True)]
                break
            rounds[state] = len(found), len(stack)
            if self._winners is not None:
                self._winners.append(rule)
            self._take(rule, effect.detour or Detour(), place)
            if not switch(stack, effect):
                self.underflow = match
                break
            if effect.detour and effect.detour.stops:
                break
            if has_kept_text:  # flex then resumes beyond the end of its buffer's text
                self.doubted.setdefault(rule, place)
            found += [] if effect.skipped else [match]
        self.ran_out = rule is None
        return found


def _kept(detour: Detour, matched: str, start: int) -> tuple[str, int]:
    """The token's text, and the offset of the next match. A character that is put back replaces the last one."""
    if detour.puts_back:
        return matched.removesuffix(detour.puts_back), start + len(matched) - 1
    kept = matched[: detour.keeps]
    return kept, start + len(kept)


def _decoded(units: str) -> str:
    return units.encode("latin-1").decode("utf-8", "backslashreplace")


def _characters_in(units: str) -> int:
    return len(units.encode("latin-1").translate(None, _CONTINUATION_BYTES))


def switch(stack: list[str], effect: Effect) -> bool:
    """Returns False if it pops a stack that has only the present condition, which it then leaves there."""
    fits = True
    for verb, name in effect.switches:
        fits &= verb != "pop" or len(stack) > 1 or name == IF_ANY
        if verb == "begin" or (verb == "pop" and len(stack) > 1):
            stack.pop()
        if verb != "pop":
            stack.append(name)
    return fits


class _Retreats:
    """Finds where actions that give back their whole match keep the scanner in one place for ever."""

    def __init__(self) -> None:
        self._farthest = self._depth = 0
        self._seen: set[Hashable] = set()

    def repeat(self, reached: int, position: Hashable, stack: list[str]) -> bool:
        checkpoint()
        if reached > self._farthest:
            self._farthest, self._depth = reached, len(stack)
            self._seen.clear()
        count = len(self._seen)
        self._seen.add((position, len(stack), *stack[-_MOST_PUSHES:]))
        return len(self._seen) == count or len(stack) > self._depth + _MOST_PUSHES
