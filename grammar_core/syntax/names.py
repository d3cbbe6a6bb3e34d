"""A name, and a place where it stands."""

from enum import Enum, auto
from typing import NamedTuple

from grammar_core.base.edits import Span


class Space(Enum):
    SYMBOL = auto()
    """Rules, tokens and a scanner's definitions."""
    CONDITION = auto()
    TAG = auto()
    FILE = auto()
    RETURNED = auto()
    """A token of the grammar, in the code of its scanner."""
    CHANNEL = auto()
    LABEL = auto()
    """What code knows a term by, within one rule."""
    TITLE = auto()
    """What an alternative calls its node of the parse tree."""


class OccurrenceRole(Enum):
    DEFINITION = auto()
    DECLARATION = auto()
    USE = auto()
    VALUE = auto()
    """After a `$`."""
    CODE = auto()
    """As a word of the host language."""


class Name(NamedTuple):
    space: Space
    text: str
    offset: int = 0
    """For a label, where it stands. The same word elsewhere can be another label."""


class Occurrence(NamedTuple):
    span: Span
    role: OccurrenceRole
    is_alias: bool = False
