"""Sets of characters as ranges, so that a Unicode class costs no more than a digit."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

BYTES, UNICODE = 0x100, 0x110000
"""The sizes of the two alphabets."""
_ASCII, _END_OF_CASES = 0x80, 0x20000
"""No plane after the second has letters with a case."""


class Chars(NamedTuple):
    bounds: tuple[int, ...] = ()
    """Rising code points: the first of a range, the one just past it, the first of the next, and so on."""

    @property
    def ranges(self) -> list[tuple[int, int]]:
        """The first and the last code point of each range."""
        return [(low, high - 1) for low, high in zip(self.bounds[::2], self.bounds[1::2], strict=True)]

    def has(self, point: int) -> bool:
        return bisect_right(self.bounds, point) % 2 == 1

    def union(self, other: "Chars") -> "Chars":
        return of_ranges(self.ranges + other.ranges)

    def complement(self, size: int = UNICODE) -> "Chars":
        inner = {bound for bound in self.bounds if bound < size}
        return Chars(tuple(sorted(inner ^ {0} | ({size} if len(inner) % 2 == 0 else set()))))

    def without(self, other: "Chars") -> "Chars":
        return self.complement().union(other).complement()

    def caseless(self) -> "Chars":
        """Adds the other case of each letter."""
        pairs = _case_pairs(BYTES if self.bounds[-1:] <= (BYTES,) else _END_OF_CASES)
        spans = (pairs[bisect_left(pairs, (low,)) : bisect_left(pairs, (high + 1,))] for low, high in self.ranges)
        return self.union(of_ranges((other, other) for span in spans for _, other in span))


@cache
def _case_pairs(end: int) -> list[tuple[int, int]]:
    """Each letter below `end`, with its other case. A look-alike, such as the Kelvin sign for K, brings in no ASCII."""
    swapped = ((point, chr(point).swapcase()) for point in range(end))
    pairs = ((point, ord(other)) for point, other in swapped if len(other) == 1 and ord(other) != point)
    return [(point, other) for point, other in pairs if (point < _ASCII) == (other < _ASCII)]


def of_ranges(ranges: Iterable[tuple[int, int]]) -> Chars:
    bounds: list[int] = []
    for low, high in sorted(ranges):
        if bounds and low <= bounds[-1]:
            bounds[-1] = max(bounds[-1], high + 1)
        elif low <= high:
            bounds += (low, high + 1)
    return Chars(tuple(bounds))


def one(point: int) -> Chars:
    return Chars((point, point + 1))


def spanned(pairs: str) -> Chars:
    """`"az09"` is the letters and the digits."""
    return of_ranges(zip(map(ord, pairs[::2]), map(ord, pairs[1::2]), strict=True))
