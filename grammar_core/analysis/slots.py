"""Numbers symbols in their order, with gaps, so that adding or removing one leaves the others their numbers."""

from itertools import pairwise
from typing import NamedTuple

_SPARE = 8
"""The size of the gap after the last name. Undefined names and new rules usually go there."""
_TERMINALS_PER_GAP = 1
"""A renumbered keyword changes FIRST of most rules, and so most states. A new token must therefore push no other."""
_NONTERMINALS_PER_GAP = 4
"""More gaps would widen every set of symbols. With fewer, a new name would push too many others."""


class Slots(NamedTuple):
    """Only the order of the numbers may show in a result, since the numbers themselves depend on earlier versions."""

    numbers: dict[str, int]
    end: int
    """The first number after the names and their gaps."""


def terminal_slots(names: list[str], earlier: Slots | None, has_gaps: bool) -> Slots:
    """The first name is the end marker's, whose number is always 0."""
    numbers, end = _slots(names[1:], 1, earlier, _TERMINALS_PER_GAP if has_gaps else len(names) + 1)
    return Slots({names[0]: 0} | numbers, end)


def nonterminal_slots(names: list[str], accept: int, earlier: Slots | None, has_gaps: bool) -> Slots:
    return _slots(names, accept + 1, earlier, _NONTERMINALS_PER_GAP if has_gaps else len(names) + 1)


def _slots(names: list[str], start: int, earlier: Slots | None, names_per_gap: int) -> Slots:
    """A new or moved name takes the number after its predecessor's. If that is no gap, it pushes the next names on."""
    room = len(names) + len(names) // names_per_gap + _SPARE
    if earlier and earlier.end <= start + 2 * room:
        numbers, free = {}, start
        for name, following in pairwise([*names, ""]):
            number = earlier.numbers.get(name, free)
            if number < free or free <= earlier.numbers.get(following, -1) < number:  # it was pushed, or it moved up
                number = free
            numbers[name], free = number, number + 1
        if free <= earlier.end:
            return Slots(numbers, earlier.end)
    return Slots({name: start + index + (index + 1) // names_per_gap for index, name in enumerate(names)}, start + room)
