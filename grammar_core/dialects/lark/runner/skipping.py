"""In the child: finds the terminals that matched between the tokens. Lark drops those without a trace."""

import re
from collections import Counter

from grammar_core.dialects.lark.runner.building import BuiltParser
from grammar_core.dialects.lark.runner.messages import Skipped, Tokens


def skipped_between(parser: BuiltParser, tokens: Tokens, text: str) -> list[Skipped]:
    """An indenter drops the line ends between brackets too."""
    lark, indenter = parser.lark, parser.options.indenter
    ignored = list(lark.ignore_tokens)
    terminals = [terminal for terminal in lark.terminals if terminal.name in (*ignored, *(indenter or ())[:1])]
    terminals.sort(key=lambda its: (-its.priority, -its.pattern.max_width, -len(its.pattern.value), its.name))
    patterns = [(terminal.name, re.compile(terminal.pattern.to_regexp())) for terminal in terminals]
    starts = [0, *tokens.ends]
    gaps = [*map(text.__getitem__, map(slice, starts, [*tokens.starts, len(text)]))]
    places, counts = dict(zip(gaps, starts, strict=True)), Counter[str]()
    for gap, times in Counter(gaps).items():
        for name in _cut(patterns, text, places[gap], places[gap] + len(gap)):
            counts[name] += times
    return [
        Skipped(parser.ours(name), ignored.index(name) if name in ignored else None, times)
        for name, times in counts.items()
    ]


def _cut(patterns: list[tuple[str, re.Pattern[str]]], text: str, start: int, end: int) -> list[str]:
    """A lexer takes the first terminal that matches. Earley's parser tries each, so this backs up where that fails."""
    arrivals: dict[int, tuple[int, str]] = {}
    pending = [(start, start, "")]
    while pending and end not in arrivals:
        offset, before, name = pending.pop()
        if offset <= end and offset not in arrivals:
            arrivals[offset] = before, name
            matches = ((pattern.match(text, offset), name) for name, pattern in reversed(patterns))
            pending += [(match.end(), offset, name) for match, name in matches if match] if offset < end else []
    names = []
    while end in arrivals and end > start:
        end, name = arrivals[end]
        names.append(name)
    return names
