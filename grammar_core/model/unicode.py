"""Unicode's classes of characters, from the tables of the Python that runs."""

import re
from functools import cache
from itertools import groupby
from unicodedata import category

from grammar_core.model.chars import UNICODE, Chars, of_ranges

_ASSIGNED = 0x32400
"""Beyond this are only tags, variation selectors and private use."""
_BEYOND = {"Cf": [(0xE0001, 0xE007F)], "Mn": [(0xE0100, 0xE01EF)], "Co": [(0xF0000, UNICODE - 1)]}


@cache
def _assigned() -> str:
    return "".join(map(chr, range(_ASSIGNED)))


@cache
def matching(one_character: str) -> Chars:
    """Those that a pattern of Python's, such as `\\w`, matches."""
    return of_ranges((run.start(), run.end() - 1) for run in re.finditer(f"(?:{one_character})+", _assigned()))


@cache
def _categories() -> dict[str, list[tuple[int, int]]]:
    found, start = {name: list(ranges) for name, ranges in _BEYOND.items()}, 0
    for name, run in groupby(map(category, _assigned())):
        end = start + len(list(run))
        found.setdefault(name, []).append((start, end - 1))
        start = end
    return found


@cache
def of_category(name: str) -> Chars | None:
    """`Lu` is the capital letters, and `L` all letters. None if there is no such category."""
    ranges = [each for own, ranges in _categories().items() if name in (own, own[0]) for each in ranges]
    return of_ranges(ranges) if ranges else None
