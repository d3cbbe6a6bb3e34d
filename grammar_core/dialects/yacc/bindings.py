"""What each `$2`, `$name` and `@$` in the actions of an alternative stands for."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.dialects.yacc.code import Reference, references
from grammar_core.dialects.yacc.rules import code_of, label_of
from grammar_core.syntax.nodes import Kind, Node

HEAD = 0
BELOW = -1
"""The place of all that `$0` and `$-1` reach: the stack under the rule."""


class BoundReference(NamedTuple):
    span: Span
    """Where the reference stands, counted from the start of its block."""
    reference: Reference
    action: int
    """The place of the action that the reference is written in. Places count as `$n` does."""
    place: int | None
    """The place that the reference stands for. It is None if there is none, or if there are several."""


def parts_of(alternative: Node) -> list[Node]:
    return alternative.all(Kind.SYMBOL, Kind.MID_RULE, Kind.ACTION)


def visible_names(head: Node, parts: list[Node], action: int) -> dict[int, str]:
    """The names that an action can use, by their places. A label hides its symbol's own name."""
    nodes = dict(enumerate(parts[: action - 1], 1))
    nodes |= {HEAD: head} if action == len(parts) else {action: parts[action - 1]}
    return {place: label_of(node) or node.name for place, node in nodes.items()}


def bindings(text: str, head: Node, parts: list[Node], raw_strings: bool) -> Iterator[BoundReference]:
    """An action that is the last of `parts` counts as the final one, so a slice shows how it would read alone."""
    for action, part in enumerate(parts, 1):
        if part.kind is Kind.SYMBOL:
            continue
        braces = code_of(part)
        for reference in references(text[braces.start : braces.end], raw_strings):
            span = Span(braces.start + reference.start, braces.start + reference.end)
            yield BoundReference(span, reference, action, _place(reference, head, parts, action))


def _place(reference: Reference, head: Node, parts: list[Node], action: int) -> int | None:
    if reference.target == "$":
        return HEAD if action == len(parts) else action
    if (number := reference.number) is not None:
        return BELOW if number <= 0 else number if number < action else None
    places = [place for place, name in visible_names(head, parts, action).items() if name == reference.target]
    return places[0] if len(places) == 1 else None
