"""Sets of symbols as Python integers: union and intersection of hundreds of members then cost one operation."""

from collections.abc import Iterable
from functools import reduce
from operator import or_
from typing import TypeAlias

Bits: TypeAlias = int


def bits_of(numbers: Iterable[int]) -> Bits:
    result = 0
    for number in numbers:
        result |= 1 << number
    return result


def union(sets: Iterable[Bits]) -> Bits:
    return reduce(or_, sets, 0)


def overlap(sets: Iterable[Bits]) -> Bits:
    """The members of more than one of the sets."""
    seen = twice = 0
    for bits in sets:
        twice |= seen & bits
        seen |= bits
    return twice


def members(bits: Bits) -> list[int]:
    """The members, in rising order."""
    found = []
    while bits:
        top = bits.bit_length() - 1
        found.append(top)
        bits ^= 1 << top
    found.reverse()
    return found


def split(bits: Bits, sets: Iterable[Bits]) -> list[Bits]:
    """The largest parts of `bits` that each of `sets` holds either whole or not at all."""
    parts = [bits] if bits else []
    for other in sets:
        if (inside := bits & other) and inside != bits:
            parts = [piece for part in parts for piece in (part & inside, part & ~inside) if piece]
    return parts


def key_of(bits: Bits) -> bytes:
    """A dictionary key for a large set. Python hashes an integer modulo 2⁶¹ − 1, so members 61 apart would collide."""
    return bits.to_bytes((bits.bit_length() + 7) // 8)


def lowest(bits: Bits) -> int:
    return (bits & -bits).bit_length() - 1
