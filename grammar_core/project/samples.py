"""The inputs that are run to learn about a grammar, and whether each of them counts."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.lazy import lazy
from grammar_core.base.lines import Lines

_LONGEST_EXCERPT = 60


@dataclass(frozen=True)
class Sample:
    name: str
    text: str
    start: str = ""
    """The start rule, if it is not the grammar's own."""
    is_private: bool = False
    """Whether none of its text may be shown."""
    path: str = ""
    """It is empty for a typed input, which may be token names even if the grammar has a scanner."""

    @lazy
    def lines(self) -> Lines:
        return Lines(self.text)


class InSample(NamedTuple):
    sample: Sample
    span: Span

    def __str__(self) -> str:
        return ":".join(filter(None, (self.sample.name, self.sample.lines.spell(self.span.start))))

    @property
    def excerpt(self) -> str:
        """The beginning of its text, on one line."""
        start, end = self.span
        text = "" if self.sample.is_private else " ".join(self.sample.text[start : min(end, start + 2000)].split())
        return text if len(text) <= _LONGEST_EXCERPT else f"{text[: _LONGEST_EXCERPT - 1]}…"


class Standing(StrEnum):
    COUNTED = "counted"
    REJECTED = "rejected"
    OVER_LIMIT = "over-limit"


class SampleRun(NamedTuple):
    place: InSample
    """What `message` is about."""
    standing: Standing
    tokens: int = 0
    message: str = ""
