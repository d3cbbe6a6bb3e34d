"""What comes of a comparison. All of it is plain data, which can be sent to another process."""

from enum import StrEnum
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.model.inputs import Lexeme
from grammar_core.parsing.trees import ParseTree


class Equivalence(StrEnum):
    SAME = "same"
    """Only with a proof."""
    DIFFERENT = "different"
    UNKNOWN = "unknown"


class DifferenceKind(StrEnum):
    LOST = "lost"
    GAINED = "gained"
    REGROUPED = "regrouped"
    """Both parsers accept it, with different trees."""
    SPLIT = "split"
    """Both scanners read it, and end its tokens at different places."""
    RENAMED = "renamed"
    """Both scanners cut it alike, and give a piece different names."""


class DifferenceCause(NamedTuple):
    """The rule or the declaration, in the text of one version, that causes a difference."""

    span: Span
    label: str
    """How to speak of it, as plain text: `expr → expr '+' expr`."""


class Response(NamedTuple):
    """What one version makes of a difference's input."""

    tree: ParseTree | None = None
    """None if the parser rejects it, and for a scanner."""
    lexemes: tuple[Lexeme, ...] | None = None
    """What a scanner cuts the text into. None if it cannot, and for a parser."""
    cause: DifferenceCause | None = None


class Difference(NamedTuple):
    kind: DifferenceKind
    tokens: tuple[str, ...]
    """The sentence, spelled as `parse --as names` takes it."""
    old: Response = Response()
    new: Response = Response()
    text: str | None = None
    """The input, where scanners are compared."""
    start: str = ""
    """The rule that the sentence is read from, where there are several, or where it is `alone`."""
    alone: bool = False
    """Whether it is a sentence of that rule only: no whole sentence was found that shows the change."""
    unread: int = 0
    """How many tokens at its end the version that accepts it leaves unread, for want of an end marker in its rule."""


class Comparison(NamedTuple):
    verdict: Equivalence
    reason: str = ""
    """Whole sentences: the proof of `same`, or how far the search went."""
    differences: tuple[Difference, ...] = ()
    """Shortest first."""
    notes: tuple[str, ...] = ()
    """What was taken on a guess, or left out."""


class CannotCompare(Exception):
    """The message is a sentence that names the file and the cause."""
