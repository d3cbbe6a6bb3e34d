"""A match that the scanner is expected to make, and the policy by which a scanner chooses among its rules."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from grammar_core.base.bits import Bits
from grammar_core.base.derived import Owner
from grammar_core.model.regex import Regex


class ExpectedMatch(NamedTuple):
    rule: int | None
    """None for the default rule, which passes over one character."""
    length: int
    text: str
    """All that has been written from the start of the match."""
    condition: str
    before: str = ""
    """The character before the match."""
    rivals: Bits = 0
    """The rules that a scanner of terminals tries here. With none, only the expected rule counts."""


class MatchStatus(Enum):
    REFUTED = auto()
    OPEN = auto()
    SETTLED = auto()


class MatchPolicy(Owner, ABC):
    @abstractmethod
    def status(self, match: ExpectedMatch, is_end: bool) -> MatchStatus: ...

    @abstractmethod
    def pattern(self, rule: int) -> tuple[Regex, Regex | None] | None:
        """The rule's pattern and its trailing context, written out. None if they cannot be followed."""

    def rivals(self, tokens: Sequence[str]) -> list[Bits]:
        """For each token, and for the end."""
        return [0] * (len(tokens) + 1)

    def may_take_space(self, before: str, after: str) -> bool:
        """Whether the parser may choose to take a space between two tokens for a third."""
        return False

    def context_of(self, before: str) -> str:
        """As much of the character before a match as can matter. The less it is, the more the cache is hit."""
        return before

    def texts_won(self, rule: int, condition: str) -> Iterator[str]:
        """Searches for texts of a rule that others take most texts from."""
        return iter(())

    def takers(self, word: str) -> int:
        """How many rules match the word, where their order does not decide among them."""
        return 1
