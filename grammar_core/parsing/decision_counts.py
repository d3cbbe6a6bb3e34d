"""What the decisions of a parser that looks ahead did on one input."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Way


class DecisionKind(StrEnum):
    ALTERNATIVE = "alternative"
    """Which alternative of a rule or a group to take."""
    OPTION = "option"
    LOOP = "loop"
    """Whether to go round again."""
    OPERAND = "operand"
    """Which alternative begins a left-recursive rule."""
    OPERATOR = "operator"
    """Which alternative continues it."""
    OPERATOR_LOOP = "operator-loop"
    """Whether any does."""


class Decision(NamedTuple):
    number: int
    """The tool's own number for it."""
    site: InRule
    """Its group, or the head of its rule."""
    kind: DecisionKind


class Look(NamedTuple):
    """What one use of a decision read before it could decide."""

    tokens: int
    """As the tool counts them, with those that are hidden from the parser."""
    parser_tokens: int
    span: Span


class Tie(NamedTuple):
    """An ambiguity: a use of a decision where several ways have the same future."""

    span: Span
    ways: tuple[Way, ...]
    """The first of them was taken."""
    by_precedence: bool
    """Whether the order of a rule's operators settles it, as the author meant it to."""


@dataclass
class Tally:
    """SLL is the prediction that ignores which rules have called this one. LL is the fallback that does not."""

    uses: int = 0
    sll_lookahead: int = 0
    sll_max_lookahead: int = 0
    ll_lookahead: int = 0
    ll_max_lookahead: int = 0
    fallbacks: int = 0
    context_sensitivities: int = 0
    """The fallbacks that chose another way than SLL would have."""
    farthest: Look | None = None
    first_fallback: Span | None = None
    ties: list[Tie] = field(default_factory=list)
