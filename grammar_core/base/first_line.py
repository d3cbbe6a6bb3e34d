"""Gives a message a first line that is short and stands alone, since a list of problems shows no other."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from grammar_core.base.wording import listed

LONGEST = 99
CODE_SPAN = re.compile(r"""`((?:'`'|"`"|.)+?)`(?!`)""")
"""Matches what `wording.code` makes. The grammar text in it may have a backtick as a literal."""
_SHORTEST_CLAUSE = 4
"""The fewest words in a clause. Shorter text before a colon is only a label."""
_SPAN_WIDTHS = (40, 30, 24, 18)
_NARROWEST_SPAN = 8


def with_short_first_line(message: str) -> str:
    """Breaks a long first line after a sentence or a clause. If it cannot, it puts an abridged line first."""
    line, _, _ = message.partition("\n")
    if len(line) <= LONGEST:
        return message
    if ends := list(_outside_code(r"[.?] (?=[A-Z`])", line)):
        return f"{message[: ends[-1] + 1]}\n{message[ends[-1] + 2 :]}"
    if ends := [end for end in _outside_code(r"[:;] ", line) if len(line[:end].split()) >= _SHORTEST_CLAUSE]:
        rest = message[ends[-1] + 2 :]
        return f"{message[: ends[-1]]}.\n{rest[:1].upper()}{rest[1:]}"
    sentence = next(_outside_code(r"[.?] (?=[A-Z`])", line, len(line)), len(line))
    return f"{abridged(line[: sentence + 1])}\n{message}"


def few(names: Sequence[str], room: int, last: str = "and") -> str:
    """A list with as many of the names as there is room for, and at least one."""
    lists = (listed(names, last, most) for most in range(6, 2, -1))
    return next((text for text in lists if len(text) <= room), listed(names, last, 2))


def first_that_fits(wordings: Sequence[str], room: int = LONGEST) -> str:
    """If none fits, the grammar text in the last one is shortened. Its words are never cut."""
    narrowed = (_narrowed(wordings[-1], width) for width in range(room, _NARROWEST_SPAN, -1))
    fitting = (line for line in chain(wordings, narrowed) if len(line) <= room)
    return next(fitting, None) or _narrowed(wordings[-1], _NARROWEST_SPAN)


def abridged(line: str, room: int = LONGEST) -> str:
    """Shortens the line: first the grammar text in it, and only then the words."""
    for width in _SPAN_WIDTHS:
        if len(line) <= room:
            return line
        line = _narrowed(line, width)
    if len(line) <= room:
        return line
    return line[: max(_outside_code(" ", line, room), default=room - 1)].rstrip(",:;") + "…"


def _narrowed(line: str, width: int) -> str:
    return CODE_SPAN.sub(lambda span: span[0] if len(span[1]) <= width else f"`{span[1][: width - 1]}…`", line)


def _outside_code(pattern: str, line: str, before: int = LONGEST) -> Iterator[int]:
    words = CODE_SPAN.sub(lambda span: "`" * len(span[0]), line)
    return (found.start() for found in re.finditer(pattern, words) if found.start() < before)
