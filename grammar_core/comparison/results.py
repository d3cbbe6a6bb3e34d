"""The results of a comparison. They are plain data, which can be sent to another process."""

from enum import StrEnum
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.model.inputs import Lexeme
from grammar_core.model.method import Method
from grammar_core.parsing.trees import ParseTree
from grammar_core.project.pairing import Partner


class Equivalence(StrEnum):
    SAME = "same"
    """This verdict needs a proof."""
    DIFFERENT = "different"
    UNKNOWN = "unknown"


class DifferenceKind(StrEnum):
    LOST = "lost"
    GAINED = "gained"
    REGROUPED = "regrouped"
    """Both parsers accept the sentence, with different trees."""
    SPLIT = "split"
    """Both scanners read the text, and end its tokens at different places."""
    RENAMED = "renamed"
    """Both scanners cut the text alike, and give a token different names."""


class DifferenceCause(NamedTuple):
    """The rule or the declaration, in the text of one version, that causes a difference."""

    span: Span
    label: str
    """Plain text for the user, such as `expr → expr '+' expr`."""
    file: Partner | None = None
    """The file that the span is in, unless that is the compared one. Its path leads there from that one's folder."""


class Response(NamedTuple):
    """What one version makes of a difference's input."""

    tree: ParseTree | None = None
    """None if the parser rejects the sentence, and for a scanner."""
    lexemes: tuple[Lexeme, ...] | None = None
    """The tokens that a scanner makes of the text. None if it fails, and for a sentence of tokens."""
    cause: DifferenceCause | None = None


class Difference(NamedTuple):
    kind: DifferenceKind
    tokens: tuple[str, ...]
    """The sentence, spelled as `parse --as names` takes it."""
    old: Response = Response()
    new: Response = Response()
    text: str | None = None
    """The input, where scanners are compared, alone or with their grammars."""
    start: str = ""
    """The rule that the sentence is parsed from. It is given if there are several start rules, or if `alone` is set."""
    alone: bool = False
    """Whether the sentence is only a phrase of the rule `start`, because no whole sentence showed the change."""
    unread: int = 0
    """How many of the last tokens the accepting version leaves unread, because its rule lacks an end marker."""
    is_whole_text: bool = False
    """Whether `text` was parsed too. The responses then have both trees and lexemes."""
    spelled: str | None = None
    """For a sentence of tokens, a text that shows the same difference."""


class ConflictsIn(NamedTuple):
    """A group of conflicts, as one version has it."""

    headline: str
    span: Span
    number: int


class ConflictChange(NamedTuple):
    """A group of conflicts that only one version has, or that has more conflicts in one than in the other."""

    method: Method
    old: ConflictsIn | None
    new: ConflictsIn | None

    @property
    def kind(self) -> str:
        if self.old and self.new:
            return "grew" if self.new.number > self.old.number else "shrank"
        return "came" if self.new else "went"


class InputChangeKind(StrEnum):
    LOST = "lost"
    GAINED = "gained"
    REGROUPED = "regrouped"
    RESHAPED = "reshaped"
    """The tree differs in a way that renaming or rewriting rules may explain. It has no bearing on the verdict."""


class InputChange(NamedTuple):
    """One of the project's input files, which the versions parse differently."""

    kind: InputChangeKind
    name: str
    path: str
    place: tuple[int, int, int, int]
    """The line and the column, from 1, of the start and the end of the error or of the subtrees."""
    is_sure: bool
    """False if either run met code that gramlens does not follow."""
    message: str
    """The error of the version that rejects it."""
    trees: tuple[str, str] | None
    """The smallest old and new subtrees that differ, in LISP form."""


class Comparison(NamedTuple):
    verdict: Equivalence
    reason: str = ""
    """Text for the user: the proof of `same`, or how far the search went."""
    differences: tuple[Difference, ...] = ()
    """The shortest difference comes first."""
    notes: tuple[str, ...] = ()
    """What was taken on a guess, or left out."""
    ruled_out: tuple[DifferenceKind, ...] = ()
    """Of `lost` and `gained`, those that are proved not to occur although the verdict is not `same`."""
    conflicts: tuple[ConflictChange, ...] = ()
    inputs: tuple[InputChange, ...] = ()


class CannotCompare(Exception):
    """The message is a sentence that names the file and the cause."""
