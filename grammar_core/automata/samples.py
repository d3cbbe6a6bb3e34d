"""Texts that a pattern matches: short ones that read well, and random ones. Its names must be written out."""

from collections.abc import Iterator
from random import Random
from string import ascii_letters, ascii_lowercase, digits, punctuation

from grammar_core.model.chars import Chars
from grammar_core.model.regex import Alternation, Concatenation, Construct, Opaque, Regex, Repeat

_PRINTABLE = ascii_letters + digits + punctuation + " \n\t"
_BEYOND_ASCII = "é\xc3\xa9\xe2\x82\xf0\x9fßλж中€😀"
"""After the first come bytes that make up whole characters in UTF-8, for a scanner of bytes."""
_SURROGATES = Chars((0xD800, 0xE000))
_EXTRA_ROUNDS, _MOST_EXTRA_ROUNDS, _LONGEST = (0, 1, 1, 2, 3, 5), 16, 10_000
_MOST_VARIED_ROUNDS = 200
"""Nested counts multiply. After so many rounds in one walk, a loop repeats the text of one round."""
_CASES = ((2,), (2,), (0,), (0, 2))
"""Where a letter may have either case, a walk mostly keeps to one. These index the bounds of its set."""
_RARELY, _MOSTLY = 0.02, 0.6
_ASCII, _DRAWS, _CHARACTERS_OF_A_RANGE = 0x7F, 4, 64


class ShortSamples:
    def __init__(self, preferred: str, choice: int = 0, rounds: int = 0, is_last: bool = False) -> None:
        """A set gives the first `preferred` character that it has.

        The sample takes the alternatives that are `choice` places from the best, and goes round loops `rounds` times
        more. If it `is_last` in the input, it may match the end of the input, which is written as the empty set.
        """
        self._preferred, self._choice, self._rounds, self._is_last = preferred, choice, rounds, is_last
        self._groups: dict[int, str | None] = {}

    def of(self, regex: Regex) -> str | None:
        """Look-around is passed over, so the sample may yet not match."""
        if isinstance(regex, Chars):
            if len(regex.bounds) == 2 and regex.bounds[0] + 1 == regex.bounds[1] <= _SURROGATES.bounds[0]:
                return chr(regex.bounds[0])
            return next(self._characters(regex), "" if self._is_last and not regex.bounds else None)
        if isinstance(regex, Concatenation):
            return _joined([*map(self.of, regex.operands)])
        if isinstance(regex, Alternation):
            return self._chosen(regex.operands)
        if isinstance(regex, Repeat):
            return self._repeated(regex)
        assert isinstance(regex, Opaque)
        if regex.kind == Construct.GROUP and regex.inner:
            self._groups[regex.group] = self.of(regex.inner)
        return self._groups.get(regex.group, "")

    def _characters(self, chars: Chars) -> Iterator[str]:
        yield from (character for character in self._preferred if chars.has(ord(character)))
        yield from (character for character in _PRINTABLE + _BEYOND_ASCII if chars.has(ord(character)))
        ranges = chars.without(_SURROGATES).ranges
        points = (range(low, high + 1)[:_CHARACTERS_OF_A_RANGE] for low, high in ranges)
        yield from (chr(point) for own in points for point in own if chr(point).isprintable())
        yield from (chr(high) for _, high in ranges)

    def _chosen(self, operands: tuple[Regex, ...]) -> str | None:
        samples = sorted((sample for sample in map(self.of, operands) if sample is not None), key=_awkwardness)
        return samples[min(self._choice, len(samples) - 1)] if samples else None

    def _repeated(self, loop: Repeat) -> str | None:
        count = loop.least + (0 if loop.most is not None else self._rounds)
        if not count or (sample := self.of(loop.inner)) is None:
            return None if loop.least else ""
        return sample * count if len(sample) * count <= _LONGEST else None


class RandomSample(ShortSamples):
    """One random walk through a pattern. It mostly keeps to printable ASCII."""

    def __init__(self, random: Random) -> None:
        super().__init__("")
        self._random, self._rounds_left = random, _MOST_EXTRA_ROUNDS
        self._required_rounds = 0
        self._cases = random.choice(_CASES)

    def _characters(self, chars: Chars) -> Iterator[str]:
        random, bounds = self._random, chars.bounds
        if len(bounds) == 4 and bounds[2] == bounds[0] + 32 == bounds[1] + 31 == bounds[3] - 1 < _ASCII:
            yield chr(bounds[random.choice(self._cases)])
        ends = zip(chars.bounds[:_ASCII:2], chars.bounds[1::2], strict=False)
        own = [point for low, high in ends if low < _ASCII for point in range(max(low, ord(" ")), min(high, _ASCII))]
        if random.random() < _RARELY:
            yield from (
                rare
                for rare in random.sample(_BEYOND_ASCII + "\t", _DRAWS)
                if chars.has(ord(rare)) and is_readable(rare)
            )
        if (
            len(own) > len(ascii_lowercase)
            and chars.has(ord(letter := random.choice(ascii_lowercase)))
            and random.random() < _MOSTLY
        ):
            yield letter
        yield from map(chr, [random.choice(own)] if own else ())
        yield from super()._characters(chars)

    def _chosen(self, operands: tuple[Regex, ...]) -> str | None:
        sample = self.of(self._random.choice(operands)) if operands else None
        is_plain = sample is not None and sample.isascii() and is_readable(sample)
        return sample if is_plain or (sample and self._random.random() < _RARELY) else self._plainest(operands)

    def _plainest(self, operands: tuple[Regex, ...]) -> str | None:
        return ShortSamples(self._random.choice(_PRINTABLE)).of(Alternation(operands))

    def _repeated(self, loop: Repeat) -> str | None:
        room = self._rounds_left if loop.most is None else min(loop.most - loop.least, self._rounds_left)
        extra = min(self._random.choice(_EXTRA_ROUNDS), room)
        self._rounds_left -= extra
        self._required_rounds += loop.least
        if loop.least > _MOST_EXTRA_ROUNDS or self._required_rounds > _MOST_VARIED_ROUNDS:
            return super()._repeated(loop)
        return _joined([self.of(loop.inner) for _ in range(loop.least + extra)])


def is_readable(text: str) -> bool:
    return text.replace("\n", "").replace("\t", "").isprintable()


def _joined(samples: list[str | None]) -> str | None:
    return None if None in samples else "".join(filter(None, samples))


def _awkwardness(sample: str) -> tuple[int, ...]:
    return not is_readable(sample), not sample.isascii(), len(sample), not sample.isalnum(), not sample.islower()
