"""The names that the code in an ANTLR parser rule can use after a `$`."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.details import AttributeRole, Label
from grammar_core.dialects.antlr.units import Units
from grammar_core.model.grammar import Alternative, symbols_in
from grammar_core.syntax.nodes import Kind, Node

T = TypeVar("T")

RULE_PROPERTIES = ("text", "start", "stop", "ctx", "parser")
TOKEN_PROPERTIES = ("text", "type", "line", "pos", "index", "channel", "int")


class Scope(NamedTuple):
    """One alternative; or all those of a left-recursive rule, which ANTLR joins into one."""

    labels: tuple[Label, ...]
    symbols: frozenset[str]
    actions: tuple[Node, ...]


def parser_rules(units: Units) -> dict[str, Body]:
    """The parser rules, with those that imports bring. A rule with a syntax error has no alternatives."""
    return {name: block.meaning for name, block in units.rules(Kind.RULE).items() if isinstance(block.meaning, Body)}


def attribute_names(body: Body, *roles: AttributeRole) -> list[str]:
    return [attribute.name.name for attribute in body.attributes if attribute.role in roles and attribute.name.name]


def is_left_recursive(name: str, body: Body) -> bool:
    return any(alternative.terms[:1] == (name,) for alternative in body.alternatives)


def scopes_of(rule: Node, body: Body) -> Iterator[Scope]:
    if is_left_recursive(rule.name, body):
        sequences = (alternative.terms for alternative in body.alternatives)
        rests = [terms[1:] if terms[:1] == (rule.name,) else terms for terms in sequences]
        yield Scope(body.labels, _symbols(body, *map(Alternative, rests)), body.actions)
        return
    for node, alternative in zip(rule.all(Kind.ALTERNATIVE), body.alternatives, strict=True):
        if actions := _within(node, body.actions, lambda action: action.start):
            yield Scope(labels_in(node, body), _symbols(body, alternative), actions)


def labels_in(alternative: Node, body: Body) -> tuple[Label, ...]:
    return _within(alternative, body.labels, lambda label: label.name.start)


def _within(alternative: Node, entries: tuple[T, ...], start_of: Callable[[T], int]) -> tuple[T, ...]:
    """The entries that start within `alternative`. `entries` must be in the order of the rule's alternatives."""
    first = bisect_left(entries, alternative.start, key=start_of)
    return entries[first : bisect_left(entries, alternative.end, key=start_of)]


def _symbols(body: Body, *alternatives: Alternative) -> frozenset[str]:
    excluded = dict(body.excluded)
    return frozenset(symbol for _, name in symbols_in(alternatives) for symbol in excluded.get(name, (name,)))
