"""Tells of the parses that a runner passed over, in the author's text and with its lines."""

from bisect import bisect_right
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.lines import Lines
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Fork, Way
from grammar_core.parsing.outcome import Note, Outcome


def fork_notes(file: CheckedFile, outcome: Outcome) -> Iterator[Note]:
    lines = Lines(file.text if outcome.forks else "")
    for fork in outcome.forks:
        rule = code(file.grammar.rules[fork.decision.rule].name)
        yield Note(
            f"Another parse exists: in {rule}, {contest(file, lines, fork.taken, fork.lost)}.", span_of(fork, outcome)
        )


def contest(file: CheckedFile, lines: Lines, taken: Way, lost: Way) -> str:
    """Which way lost to which. `lines` are those of the file."""
    if _line(file, lines, taken.site) == (line := _line(file, lines, lost.site)):
        return f"{lost.spelled(file.grammar)} lost to {taken.spelled(file.grammar)} (both {line})"
    return f"{way_with_line(file, lines, lost)} lost to {way_with_line(file, lines, taken)}"


def way_with_line(file: CheckedFile, lines: Lines, way: Way) -> str:
    return f"{way.spelled(file.grammar)} ({_line(file, lines, way.site).removeprefix('on ')})"


def span_of(fork: Fork, outcome: Outcome) -> Span:
    """From where the parses part to the end of the token there."""
    place = bisect_right(outcome.lexemes, fork.offset, key=lambda lexeme: lexeme.span.end)
    if place == len(outcome.lexemes):
        return Span(fork.offset, fork.offset)
    start, end = outcome.lexemes[place].span
    return Span(max(start, fork.offset), end)


def _line(file: CheckedFile, lines: Lines, site: InRule) -> str:
    number = lines.position(file.source.locate(site).start)[0] + 1
    return f"on line {number}" if file.source.is_here(site) else f"imported on line {number}"
