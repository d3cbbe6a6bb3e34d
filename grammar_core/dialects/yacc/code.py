"""Host code in a Yacc file: where it ends, and the `$1` and `@name` in it. C, C++, Java, D and Go are read alike."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from weakref import proxy

from grammar_core.dialects.tokenizer import Tokenizer
from grammar_core.syntax.host_code import LINE_COMMENT, NOT_CODE, STRING

_PLAIN = rf"[^{{}}\"'/<%`]++|{STRING}|{LINE_COMMENT}|/(?![*/])|<<|<(?!%)|%(?![>%])"
# A comment of bounded length, so that many unclosed ones cannot make the quick pattern quadratic.
_SHORT_COMMENT = r"/\*[^*]{0,2000}+\*++(?:[^/*][^*]{0,2000}+\*++){0,100}+/"


def _nested(depth: int) -> str:
    inner = f"|{_nested(depth - 1)}" if depth else ""
    return rf"\{{(?:{_PLAIN}|{_SHORT_COMMENT}{inner})*+\}}"


PLAIN_BRACES = _nested(2)
"""A pattern that takes most actions in one step. `HostCode.end_of_braces` reads the others, a delimiter at a time."""
_DELIMITER = re.compile(rf"{STRING}|{LINE_COMMENT}|/\*|<<|<%|%>|%\}}|[{{}}\"'`]", re.S)
_CLOSED = re.compile(rf"(?:[^\"'/]++|{STRING}|{LINE_COMMENT}|/\*.*?\*/|/(?!\*))*+", re.S)


class HostCode:
    """Finds the ends of the code in one text."""

    def __init__(self, tokenizer: Tokenizer, raw_strings: bool) -> None:
        self.tokenizer: Tokenizer = proxy(tokenizer)
        """This is a weak reference, since a cycle would keep a copy of the text for each key until it is collected."""
        self.text = tokenizer.text
        self.raw_strings = raw_strings
        self.unclosed: set[int] = set()
        self.stray_quote: int | None = None

    def end_of_prologue(self, start: int) -> int | None:
        if self.tokenizer.end_of("%}", start + 1):
            for delimiter in self._delimiters(start):
                if delimiter[0] == "%}":
                    return delimiter.end()
        self.tokenizer.saw_end = True
        return None

    def end_of_braces(self, start: int) -> int | None:
        if start not in self.unclosed:
            opened = []
            for delimiter in self._delimiters(start):
                if delimiter[0] in ("{", "<%"):
                    opened.append(delimiter.start())
                elif delimiter[0] in ("}", "%}", "%>"):
                    opened.pop()
                    if not opened:
                        return delimiter.end()
                elif delimiter[0] in ("'", '"') and self.stray_quote is None:
                    self.stray_quote = delimiter.start()
            self.unclosed.update(opened)
        self.stray_quote = None
        self.tokenizer.saw_end = True
        return None

    def _delimiters(self, offset: int) -> Iterator[re.Match[str]]:
        while delimiter := _DELIMITER.search(self.text, offset):
            offset = delimiter.end()
            if delimiter[0] == "/*":
                offset = self.tokenizer.end_of("*/", offset) or offset
            elif delimiter[0] == "`" and self.raw_strings:
                closed = self.text.find("`", offset) + 1
                self.tokenizer.saw_end |= not closed
                offset = closed or offset
            else:
                # A quote that opens no string was compared with the rest of its line, and maybe of the next ones.
                self.tokenizer.saw_end |= delimiter[0] in ("'", '"')
                yield delimiter


class Reference(NamedTuple):
    """`$<tag>target` or `@target`, with its offsets in the code."""

    start: int
    end: int
    sigil: str
    tag: str | None
    target: str
    """`$`, a number or a name."""

    @property
    def number(self) -> int | None:
        return int(self.target[:12]) if self.target[-1].isdigit() and self.target[0] in "-0123456789" else None


def _reference_pattern(raw_strings: bool) -> re.Pattern[str]:
    raw = "|`[^`]*`" if raw_strings else ""
    target = r"(?P<plain>\$|-?[0-9]+|[A-Za-z_][A-Za-z0-9_]*)|\[(?P<bracketed>[.A-Za-z_][-.A-Za-z0-9_]*)\]"
    tag = r"<(?P<tag>(?:->|[^>\r\n$@])*+>*?)>"
    return re.compile(rf"{NOT_CODE}{raw}|(?P<sigil>\$|@)(?:(?:{tag})?(?P<target>{target}))?", re.S)


def references(code: str, raw_strings: bool = False) -> Iterator[Reference]:
    """The references in `code` that are not inside a string or a comment."""
    for found in _reference_pattern(raw_strings).finditer(code):
        if found["target"]:
            yield Reference(*found.span(), found["sigil"], found["tag"], found["plain"] or found["bracketed"])


def stray_sigils(code: str, raw_strings: bool) -> Iterator[int]:
    """The offset of each `$` and `@` that starts no reference."""
    found = _reference_pattern(raw_strings).finditer(code)
    return (match.start() for match in found if match["sigil"] and not match["target"])


def unclosed_in(code: str, start: int, end: int) -> int | None:
    """The offset of the first quote or comment that is not closed."""
    closed = _CLOSED.match(code, start, end)
    return closed.end() if closed and closed.end() < end else None
