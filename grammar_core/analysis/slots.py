"""Numbers the author's nonterminals in their order, with gaps, so that a new symbol leaves the others their numbers."""

from typing import NamedTuple

_ROOM_FOR_TERMINALS = 8
"""The gap before the first nonterminal. A half-typed name takes a place in it, as a new literal does."""
_NAMES_PER_GAP = 4
"""More gaps would widen every set of symbols. With fewer, a new name would push too many others."""


class Slots(NamedTuple):
    """Only the order of the numbers may show in a result, since the numbers themselves depend on earlier versions."""

    numbers: dict[str, int]
    end: int
    """The first number after them and their gaps."""


def slots_for(names: list[str], start: int, earlier: Slots | None) -> Slots:
    """A new name takes the number after its predecessor's. If that is no gap, it pushes the next names on."""
    room = _ROOM_FOR_TERMINALS + len(names) + len(names) // _NAMES_PER_GAP + 1
    if earlier:
        numbers, free = {}, start
        for name in names:
            numbers[name] = number = max(earlier.numbers.get(name, free), free)
            free = number + 1
        end = max(free, earlier.end)
        if end - start <= 2 * room:  # a rule that moves up takes its number along, and leaves a long gap before it
            return Slots(numbers, end)
    first = start + _ROOM_FOR_TERMINALS
    return Slots({name: first + index + index // _NAMES_PER_GAP for index, name in enumerate(names)}, start + room)
