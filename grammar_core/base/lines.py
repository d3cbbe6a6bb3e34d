"""Lines and columns. Only LF, CRLF and CR end a line: a form feed or U+2028 does not."""

import re
from bisect import bisect_right
from copy import copy
from enum import StrEnum
from itertools import accumulate

from grammar_core.base.edits import Edit, Span

LINE_END = re.compile(r"\r\n|\n|\r")


class Encoding(StrEnum):
    """The unit that a column counts."""

    UTF8 = "utf-8"
    UTF16 = "utf-16"
    UTF32 = "utf-32"

    def width(self, text: str) -> int:
        if self is Encoding.UTF32 or text.isascii():
            return len(text)
        if self is Encoding.UTF8:
            return len(text.encode("utf-8", "surrogatepass"))
        return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _line_starts(text: str) -> list[int]:
    if "\r" in text:
        return [0, *(end.end() for end in LINE_END.finditer(text))]
    return list(accumulate([len(line) + 1 for line in text.split("\n")[:-1]], initial=0))  # four times as quick


class Lines:
    """A text with the offsets of its lines. Lines and columns count from 0."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._starts = _line_starts(text)
        self._late, self._lag = len(self._starts), 0
        """From line `_late` on, `_lag` must be added to each stored start. So typing need not update them all."""

    @property
    def count(self) -> int:
        return len(self._starts)

    def start(self, number: int) -> int:
        """The offset of a line. A line past the last one starts at the end of the text."""
        if number >= len(self._starts):
            return len(self.text)
        return self._starts[number] + self._lag if number >= self._late else self._starts[number]

    def _number(self, offset: int) -> int:
        number = bisect_right(self._starts, offset - self._lag, lo=self._late)
        return (number if number > self._late else bisect_right(self._starts, offset, hi=self._late)) - 1

    def edited(self, edit: Edit) -> "Lines":
        other, starts, late, lag = copy(self), self._starts, self._late, self._lag
        other.text = self.text[: edit.start] + edit.text + self.text[edit.end :]
        # A line on each side is looked at again, since an edit can join or split a CR and an LF.
        first, after = self._number(max(edit.start - 1, 0)), self._number(edit.end + 1) + 1
        fresh = LINE_END.finditer(other.text, self.start(first), self.start(after) + edit.growth)
        other._starts = starts[: min(first + 1, late)] + [start + lag for start in starts[late : first + 1]]
        other._starts += [end.end() for end in fresh]
        other._late, other._lag = len(other._starts), lag + edit.growth
        other._starts += [start - lag for start in starts[after + 1 : late]] + starts[max(after + 1, late) :]
        return other

    def line(self, number: int) -> str:
        """One line, without its line end."""
        return self.text[self.start(number) : self.start(number + 1)].rstrip("\r\n")

    def position(self, offset: int, encoding: Encoding = Encoding.UTF32) -> tuple[int, int]:
        number = self._number(offset)
        start = self.start(number)
        if encoding is Encoding.UTF32 or self.text.isascii():
            return number, offset - start
        return number, encoding.width(self.text[start:offset])

    def spell(self, offset: int) -> str:
        """`LINE:COLUMN`, as people and compilers count them."""
        line, column = self.position(offset)
        return f"{line + 1}:{column + 1}"

    def range_from_one(self, span: Span) -> tuple[int, int, int, int]:
        """Line, column, end line and end column, as people and compilers count them."""
        (line, column), (end_line, end_column) = self.position(span.start), self.position(span.end)
        return line + 1, column + 1, end_line + 1, end_column + 1

    def offset(self, number: int, column: int, encoding: Encoding = Encoding.UTF32) -> int:
        """A position past the end of its line, or of the text, means that end."""
        line = self.line(number)
        fits = bisect_right(range(len(line) + 1), column, key=lambda count: encoding.width(line[:count])) - 1
        return self.start(number) + max(fits, 0)


def line_start(text: str, offset: int) -> int:
    feed = text.rfind("\n", 0, offset) + 1
    return text.rfind("\r", feed, offset) + 1 or feed


def line_end(text: str, offset: int) -> int:
    found = LINE_END.search(text, offset)
    return found.start() if found else len(text)


def newline_of(text: str) -> str:
    """The line end for new lines. A stray carriage return is not copied, since to Yacc it ends no comment."""
    feed = text.find("\n")
    if feed < 0:
        return "\r" if "\r" in text else "\n"
    return "\r\n" if text.endswith("\r", 0, feed) else "\n"


def indentation(text: str, offset: int, floor: int = 0) -> str | None:
    """The blanks before `offset`, if nothing else stands between it and the start of its line, or `floor`."""
    start = offset
    while start > floor and text[start - 1] in " \t":
        start -= 1
    return text[start:offset] if start == floor or text[start - 1] in "\r\n" else None
