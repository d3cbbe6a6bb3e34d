"""What is shown of one conflict. It refers to symbols by name, so it stays valid when an edit renumbers them."""

from enum import Enum, StrEnum
from typing import NamedTuple

from grammar_core.model.codes import Code
from grammar_core.parsing.trees import ParseTree


class Cause(StrEnum):
    AMBIGUOUS = "ambiguous"
    LALR_MERGE = "lalr-merge"
    LOOKAHEAD = "lookahead"
    LEFT_RECURSION = "left-recursion"
    UNKNOWN = "unknown"


class Shape(Enum):
    """The well-known kinds of conflict, each with its name in plain words and the fix for it."""

    DANGLING_ELSE = ("a dangling else", "declare-precedence")
    OPERATOR = ("an operator without precedence", "declare-precedence")
    OPERATOR_IN_RULE = ("an operator whose precedence is hidden in a rule of its own", "inline-rule")
    TWO_BASES = ("a list that can start both empty and with one item", "remove-unused")
    NULLABLE_NEIGHBOURS = ("two neighbours that can both be empty, and match the same", "inline-rule")
    MID_RULE_ACTION = ("a mid-rule action that must run before the parser can know", "move-action")
    MERGED_STATES = ("a conflict that only LALR has", "use-ielr")
    SEPARATOR = ("a separator that can also come after the list", "make-left-recursive")

    def __init__(self, words: str, fix: str) -> None:
        self.words = words
        self.fix = fix


class Reading(NamedTuple):
    """One of the two actions in a conflict, with a derivation that needs it."""

    action: str
    derivation: ParseTree
    dot: int
    """How many of its leaves the parser has read."""
    tokens: str
    """The leaves as concrete tokens, in the author's aliases, with the dot."""
    why: tuple[str, ...] = ()

    @property
    def example(self) -> str:
        leaves = self.derivation.leaves
        return " ".join([*leaves[: self.dot], "•", *leaves[self.dot :]])


class Explanation(NamedTuple):
    kind: Code
    tokens: tuple[str, ...]
    cause: Cause
    reason: str
    """The cause, in a sentence."""
    readings: tuple[Reading, Reading]
    reached_by: str
    """A shortest input that brings the parser to the conflict."""
    shape: Shape | None = None
    lookahead: int | None = None
    """How many tokens of lookahead decide the conflict, if some number does."""

    @property
    def fix(self) -> str | None:
        if self.kind in (Code.SHIFT_REDUCE, Code.REDUCE_REDUCE):
            return self.shape.fix if self.shape else None
        return {Code.LEFT_RECURSION: "remove-left-recursion", Code.COMMON_PREFIX: "left-factor"}.get(self.kind)
