"""Classes of characters that no pattern tells apart. An automaton moves on a set of classes, kept as bits."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import pairwise

from grammar_core.base.bits import Bits, members
from grammar_core.model.chars import Chars, of_ranges

_PLEASANT = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_!#$%&()*+,-./:;<=>?@[]^{|}~'\"\\` \n\t"


class Alphabet:
    """Classes with readable characters get low numbers, so the lowest class of a set gives its best example."""

    def __init__(self, sets: Iterable[Chars], size: int) -> None:
        self.size = size
        distinct = list(set(sets))
        toggles = {0: 0, size: 0}
        for number, chars in enumerate(distinct):
            for bound in chars.bounds:
                toggles[bound] = toggles.get(bound, 0) ^ 1 << number
        self._bounds = sorted(bound for bound in toggles if bound <= size)
        owners, inside = [], 0
        pieces: dict[Bits, list[tuple[int, int]]] = {}
        for low, high in pairwise(self._bounds):
            inside ^= toggles[low]
            owners.append(inside)
            pieces.setdefault(inside, []).append((low, high - 1))
        samples = {
            owners[bisect_right(self._bounds, ord(character)) - 1]: character for character in reversed(_PLEASANT)
        }
        order = sorted(samples, key=lambda key: _PLEASANT.index(samples[key]))
        order += [key for key in pieces if key not in samples]
        self.samples = [samples.get(key) or _sample(pieces[key]) for key in order]
        self._ranges = [pieces[key] for key in order]
        numbers = {key: number for number, key in enumerate(order)}
        self._classes = [numbers[key] for key in owners]
        self.masks = dict.fromkeys(distinct, 0)
        for number, key in enumerate(order):
            for owner in members(key):
                self.masks[distinct[owner]] |= 1 << number
        self.everything: Bits = (1 << len(order)) - 1

    def class_of(self, character: str) -> Bits:
        return 1 << self._classes[bisect_right(self._bounds, ord(character)) - 1] if ord(character) < self.size else 0

    def chars(self, classes: Bits) -> Chars:
        return of_ranges(span for number in members(classes) for span in self._ranges[number])


def _sample(ranges: list[tuple[int, int]]) -> str:
    ends = (chr(point) for low, high in ranges for point in (min(max(low, ord("é")), high), low))
    return next((character for character in ends if character.isprintable()), chr(ranges[0][0]))
