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


def elements_of(alternative: Node) -> list[Node]:
    return alternative.all(Kind.SYMBOL, Kind.MID_RULE, Kind.ACTION)


def visible_names(head: Node, elements: list[Node], action: int) -> dict[int, str]:
    """The names that an action can use, by their places. A label hides its symbol's own name."""
    nodes = dict(enumerate(elements[: action - 1], 1))
    nodes |= {HEAD: head} if action == len(elements) else {action: elements[action - 1]}
    return {place: label_of(node) or node.name for place, node in nodes.items()}


def bindings(text: str, head: Node, elements: list[Node], raw_strings: bool) -> Iterator[BoundReference]:
    """An action that ends `elements` counts as the final action, so a slice is read as a whole alternative."""
    for action, element in enumerate(elements, 1):
        if element.kind is Kind.SYMBOL:
            continue
        braces = code_of(element)
        for reference in references(text[braces.start : braces.end], raw_strings):
            span = Span(braces.start + reference.start, braces.start + reference.end)
            yield BoundReference(span, reference, action, _place(reference, head, elements, action))


def _place(reference: Reference, head: Node, elements: list[Node], action: int) -> int | None:
    if reference.target == "$":
        return HEAD if action == len(elements) else action
    if (number := reference.number) is not None:
        return BELOW if number <= 0 else number if number < action else None
    places = [place for place, name in visible_names(head, elements, action).items() if name == reference.target]
    return places[0] if len(places) == 1 else None
