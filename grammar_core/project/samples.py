"""The inputs that are run to learn about a grammar, and whether each of them counts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.derived import derived
from grammar_core.base.edits import Span
from grammar_core.base.lazy import lazy
from grammar_core.base.lines import Lines
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput

if TYPE_CHECKING:  # the server loads this module as it starts
    from grammar_core.parsing.outcome import Outcome

WITHHELD = "Its text is not shown, since it is no file of the project."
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
    corner: tuple[int, int] = (1, 1)
    """The line and the column at which the text begins in the file that `name` names."""

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column in that file."""
        line, column = self.lines.position(offset)
        return self.corner[0] + line, column + (1 if line else self.corner[1])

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
    UNDECIDED = "undecided"
    """It fails here, but that may be due to code that gramlens does not run."""


class SampleRun(NamedTuple):
    place: InSample
    """What `message` is about."""
    standing: Standing
    tokens: int = 0
    message: str = ""


class SampleAttempt(NamedTuple):
    standing: Standing
    outcome: "Outcome | None" = None
    message: str = ""
    """Why it does not count, or counts only in part."""
    offset: int = 0
    is_certain: bool = True
    """Whether the real parser is sure to do the same."""


def attempt(document: Document, sample: Sample, run: Callable[[Document], "Outcome"]) -> SampleAttempt:
    """`run` is given the document with the sample's start rule. Raises `CannotRun` and `Unfit`."""
    try:
        outcome = run(version_at(document, sample.start))
    except BadInput as fault:
        message = WITHHELD if sample.is_private else str(fault)
        return SampleAttempt(Standing.REJECTED, None, message, fault.start, fault.is_certain)
    except LimitExceeded as limit:
        return SampleAttempt(Standing.OVER_LIMIT, None, f"{limit}.")
    if not outcome.accepted:
        span, message, _ = outcome.rejections[0]
        message = WITHHELD if sample.is_private else message
        return SampleAttempt(Standing.REJECTED, outcome, message, span.start, not outcome.doubts)
    if outcome.unread:
        message = "The start rule leaves the rest unread."
        return SampleAttempt(Standing.COUNTED, outcome, message, outcome.unread.start, not outcome.doubts)
    return SampleAttempt(Standing.COUNTED, outcome)


def version_at(document: Document, *starts: str) -> Document:
    """The document with these start rules, which is made only once. With none, or an empty name, it keeps its own."""
    return _version(document, starts) if any(starts) and starts != document.grammar.starts else document


@derived
def _version(document: Document, starts: tuple[str, ...]) -> Document:
    return document.starting_at(*starts)


def comment_samples(document: Document) -> Iterator[Sample]:
    """The inputs of the file's `accepts` comments."""
    for accepts, _, words in document.pragmas.examples if document.grammar.rules else ():
        if accepts:
            line, column, _, _ = document.lines.range_from_one(words)
            yield Sample(document.file_name, document.text[slice(*words)], corner=(line, column))
