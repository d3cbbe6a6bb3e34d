"""The tokens of a scan, kept in columns and printed piece by piece: a large input has a million of them."""

import json
import sys
from array import array
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice

from gramlens.cli.tables import print_grids
from gramlens.cli.terminal import print_json
from gramlens.views.grid import Grid
from gramlens.views.plain import printable, width
from grammar_core.base.lines import LINE_END
from grammar_core.model.inputs import ScanStep
from grammar_core.model.regex import spell_text

_AT_ONCE = 5000
_HEADER = ["At", "Rule", "Text"]


def placed(steps: Iterable[ScanStep], text: str) -> Iterator[tuple[ScanStep, int, int]]:
    """Yields each step with its line and column, counted from 1."""
    starts = (end.end() for end in LINE_END.finditer(text))
    line, line_start, following = 1, 0, next(starts, sys.maxsize)
    for step in steps:
        while step.start >= following:
            line, line_start, following = line + 1, following, next(starts, sys.maxsize)
        yield step, line, step.start - line_start + 1


class TokenList:
    def __init__(self) -> None:
        self._rules: list[str] = []
        self._texts: list[str] = []
        self._lines, self._columns = array("I"), array("I")

    def add(self, step: ScanStep, line: int, column: int) -> None:
        self._rules.append(step.rule)
        self._texts.append(step.text)
        self._lines.append(line)
        self._columns.append(column)

    def _rows(self) -> Iterator[tuple[str, str, int, int]]:
        return zip(self._rules, self._texts, self._lines, self._columns, strict=True)

    def print_table(self) -> None:
        if len(self._rules) <= _AT_ONCE:
            rows = [[f"{line}:{column}", rule, spell_text(text)] for rule, text, line, column in self._rows()]
            print_grids([Grid("", _HEADER, rows)])
            return
        at, heading, last = _HEADER
        place_width = len(f"{self._lines[-1]}:{max(self._columns)}")
        names = {rule: printable(rule) for rule in {heading, *self._rules}}
        rule_width = max(map(width, names.values()))
        padded = {rule: name + " " * (rule_width - width(name)) for rule, name in names.items()}
        spelled = lru_cache(_AT_ONCE)(spell_text)
        print(f"{at.ljust(place_width)}  {padded[heading]}  {last}")
        _write(
            f"{f'{line}:{column}'.ljust(place_width)}  {padded[rule]}  {spelled(text)}\n"
            for rule, text, line, column in self._rows()
        )

    def print_json(self, rest: dict[str, object]) -> None:
        """Prints an object with `tokens` and the fields of `rest`."""
        if len(self._rules) <= _AT_ONCE:
            tokens = [dict(zip(("rule", "text", "line", "column"), row, strict=True)) for row in self._rows()]
            print_json({"tokens": tokens, **rest})
            return
        quoted = json.encoder.encode_basestring_ascii
        print(end='{"tokens": [')
        _write(
            f'{", " if number else ""}{{"rule": {quoted(rule)}, "text": {quoted(text)}, '
            f'"line": {line}, "column": {column}}}'
            for number, (rule, text, line, column) in enumerate(self._rows())
        )
        print("], " + json.dumps(rest).removeprefix("{"))


def _write(pieces: Iterator[str]) -> None:
    while chunk := "".join(islice(pieces, _AT_ONCE)):
        print(end=chunk)
