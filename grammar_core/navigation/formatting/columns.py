"""Columns as an editor shows them, where a tab reaches the next tab stop."""

import re
from itertools import pairwise
from typing import NamedTuple

from grammar_core.base.lines import LINE_END

_TO_INNER_TAB = re.compile(r"[ \t]*+[^\t]++\t[ \t]*+(?=\S)")


def last_line(text: str) -> str:
    return text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]


def has_break(text: str) -> bool:
    return "\n" in text or "\r" in text


def margin_of(line: str) -> str:
    return line[: len(line) - len(line.lstrip(" \t"))]


class TabStops(NamedTuple):
    width: int

    def after(self, text: str, column: int = 0) -> int:
        """The column that `text` ends in, if it starts in `column`."""
        if has_break(text):
            text, column = last_line(text), 0
        if "\t" not in text:
            return column + len(text)
        return len((" " * (column % self.width) + text).expandtabs(self.width)) + column - column % self.width

    def padding(self, start: int, end: int, tabs: bool) -> str:
        """The blanks that lead from one column to another."""
        count = end // self.width - start // self.width
        if tabs and count > 0:
            return "\t" * count + " " * (end % self.width)
        return " " * (end - start)


def tab_stops_of(text: str) -> TabStops:
    """The tab stops under which most neighbouring lines line up."""
    starts = [found[0] for line in LINE_END.split(text) if "\t" in line and (found := _TO_INNER_TAB.match(line))]

    def lined_up(width: int) -> int:
        return sum(1 for one, other in pairwise(len(start.expandtabs(width)) for start in starts) if one == other)

    return TabStops(max((8, 4), key=lined_up))
