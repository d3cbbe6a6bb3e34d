"""Scanning: the longest match wins, and of equally long ones the earliest rule."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammar_core.automata.direct import Machine
from grammar_core.automata.patterns import Patterns
from grammar_core.base.bits import Bits
from grammar_core.base.budget import checkpoint
from grammar_core.model.chars import UNICODE
from grammar_core.model.lexspec import Effect
from grammar_core.model.regex import Regex


class Match(NamedTuple):
    rule: int | None
    """None for a character that no rule matches."""
    text: str
    start: int
    """In characters of the input."""
    condition: str
    seen: str
    """All that was read before backing up."""
    candidates: tuple[tuple[int, list[int]], ...]
    """Each length at which some rules matched, with those rules."""
    loops: bool = False
    """Whether the real scanner never gets past this place. The character is passed over."""


def scan(patterns: Patterns, effects: Sequence[Effect], text: str) -> Iterator[Match]:
    """A rule never wins with the empty string. A scanner of bytes is given the text in UTF-8."""
    spec, machine = patterns.spec, patterns.machine
    codec = None if spec.alphabet == UNICODE else "latin-1"
    units = text.encode("utf-8", "replace").decode(codec) if codec else text

    def readable(part: str) -> str:
        return part.encode(codec).decode("utf-8", "backslashreplace") if codec else part

    starts = patterns.by_condition(machine.starts)
    stack, offset, place, kept = [spec.conditions[0].name], 0, 0, ""
    hopeless: set[tuple[Bits, int]] = set()
    standstill = 0
    while offset < len(units):
        checkpoint()
        state = starts.get((stack[-1], not offset or units[offset - 1] == "\n"), 0)
        candidates, seen = _candidates(patterns, state, units, offset, hopeless)
        length, rule = (candidates[-1][0], candidates[-1][1][0]) if candidates else (1, None)
        if rule is not None and (trailing := spec.rules[rule].trailing):
            length = _head(patterns, spec.rules[rule].pattern, trailing, units[offset : offset + length])
        effect, part = Effect() if rule is None else effects[rule], units[offset : offset + length]
        condition, standstill = stack[-1], 0 if length else standstill + 1
        if loops := standstill > len(spec.conditions):
            rule, effect, part, standstill = None, Effect(), units[offset], 0
        for verb, name in effect.switches:
            if verb == "begin" or (verb == "pop" and len(stack) > 1):
                stack.pop()
            stack += [name] * (verb != "pop")
        kept += part
        if not effect.more:
            yield Match(rule, readable(kept), place, condition, readable(units[offset:seen]), tuple(candidates), loops)
            place += sum(not codec or not 0x80 <= ord(unit) < 0xC0 for unit in kept)
            kept = ""
        offset += len(part)


def _candidates(
    patterns: Patterns, state: Bits, units: str, start: int, hopeless: set[tuple[Bits, int]]
) -> tuple[list[tuple[int, list[int]]], int]:
    """Also how far it read. With `hopeless`, backing up stays linear in all (Reps, 1998)."""
    machine, found, since, end = patterns.machine, [], [], start
    while state and end < len(units) and (state, end) not in hopeless:
        since.append((state, end))
        state, end = machine.step(state, units[end]), end + 1
        if rules := machine.accepted(state):
            found.append((end - start, rules))
            since.clear()
            state &= ~sum(machine.spans[rule] for rule in rules if patterns.usable[rule].lazy)
        if not state & ~machine.final:
            break
    hopeless.update(since)
    return found, end


def _head(patterns: Patterns, head: Regex, trailing: Regex, matched: str) -> int:
    """The longest head that leaves a match of the trailing context."""
    parts = {number: patterns.written_out(regex).positions for number, regex in enumerate((head, trailing))}
    machine = Machine(parts, patterns.spec.alphabet)

    def lengths(number: int, text: str) -> list[int]:
        states = [machine.starts[number]]
        for sign in text:
            states.append(machine.step(states[-1], sign))
        return [length for length, state in enumerate(states) if state & machine.final]

    return next(cut for cut in reversed(lengths(0, matched)) if len(matched) - cut in lengths(1, matched[cut:]))
