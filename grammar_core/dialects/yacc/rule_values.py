"""What one rule does with values, worked out once for as long as its block lives."""

import re
from functools import lru_cache
from math import inf
from typing import NamedTuple

from grammar_core.base.derived import Owner
from grammar_core.base.lazy import lazy
from grammar_core.base.records import maker_of
from grammar_core.dialects.yacc.bindings import BELOW, HEAD, BoundReference, bindings, elements_of
from grammar_core.dialects.yacc.generators import Fault
from grammar_core.syntax.nodes import ACTION, MID_RULE, MODIFIER, SYMBOL, TERMS, Kind, Node

_SIGIL_AND_TARGET = re.compile(r"[$@](?:[0-9]{1,3}|.)", re.S)
_PLACES = {"$": HEAD} | {str(place): place for place in range(1, 100)}


class ValueFlow(NamedTuple):
    """An alternative with the `$` references of its actions."""

    head: Node
    node: Node
    elements: list[Node]
    uses: list[BoundReference]

    @property
    def has_action(self) -> bool:
        return bool(self.elements) and self.elements[-1].kind is not Kind.SYMBOL

    @property
    def terms(self) -> list[Node]:
        return self.elements[:-1] if self.has_action else self.elements

    def target(self, use: BoundReference) -> Node | None:
        """The head, symbol or action that a reference stands for. None if that is not in this alternative."""
        if use.place is None or use.place == BELOW:
            return None
        return self.head if use.place == HEAD else self.elements[use.place - 1]


class TypeNeeds(NamedTuple):
    """Enough to see that an alternative's references and types are sound, without reading its actions closely."""

    alternative: Node
    typed: list[str] | None
    """The symbols whose values the alternative may use. None if it has a mid-rule action or an unusual reference."""
    copied: str | None = None
    """If the alternative has no action, its first symbol, or "" if it is empty."""


_needs_from = maker_of(TypeNeeds)


class RuleMeaning(Owner):
    """A rule block's `meaning`. Two meanings are equal if their rules are, whatever each has cached."""

    def __init__(self, text: str, node: Node, raw_strings: bool, marked: tuple[str, ...]) -> None:
        self.text, self.node, self.raw_strings = text, node, raw_strings
        self.literals: tuple[str, ...] = ()
        self.marked = marked
        """The names after `%prec`. Like literals, they are tokens without a declaration."""
        self.last_faults: tuple[object, list[Fault]] = (None, [])
        """The types that the rule was last checked against, and what was found."""
        self._flows: dict[int, ValueFlow] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RuleMeaning) and (self.text, self.node) == (other.text, other.node)

    def __hash__(self) -> int:
        return hash(self.text)

    @lazy
    def alternatives(self) -> list[Node]:
        return self.node.all(Kind.ALTERNATIVE)

    def bindings(self, elements: list[Node]) -> list[BoundReference]:
        return list(bindings(self.text, self.node.children[0], elements, self.raw_strings))

    @lazy
    def flows(self) -> list[ValueFlow]:
        return [self.flow_of(alternative) for alternative in self.alternatives]

    def flow_of(self, alternative: Node) -> ValueFlow:
        if alternative.start not in self._flows:
            self._flows[alternative.start] = self.flow(alternative, elements_of(alternative))
        return self._flows[alternative.start]

    def flow(self, alternative: Node, elements: list[Node]) -> ValueFlow:
        uses = [binding for binding in self.bindings(elements) if binding.reference.sigil == "$"]
        return ValueFlow(self.node.children[0], alternative, elements, uses)

    @lazy
    def needs(self) -> list[TypeNeeds]:
        return list(map(self._needs, self.node.all(Kind.ALTERNATIVE)))

    def _needs(self, alternative: Node) -> TypeNeeds:
        names = [self.node.name]
        for kind, start, end, name, _ in alternative.children:
            if kind is SYMBOL:
                names.append(name)
            elif kind is MID_RULE:
                return TypeNeeds(alternative, None)
            elif kind is ACTION:
                last, places = _plain_places(*_SIGIL_AND_TARGET.findall(self.text, start, end))
                typed = [names[place] for place in places] if last < len(names) else None
                return _needs_from((alternative, typed, None))
        return _needs_from((alternative, [], names[1] if len(names) > 1 else ""))

    @lazy
    def modifiers(self) -> list[Node]:
        """The rule's `%prec`, `%merge` and the like."""
        elements = (element for child in self.node.children for element in child.children) if "%" in self.text else ()
        return [element for element in elements if element.kind is MODIFIER]

    @lazy
    def marks_empty(self) -> bool:
        return "%empty" in self.text and any(alternative.first(Kind.EMPTY) for alternative in self.alternatives)

    @lazy
    def unmarked_empties(self) -> list[Node]:
        return [alternative for alternative in self.alternatives if not alternative.first(Kind.EMPTY, *TERMS)]

    @lazy
    def mid_rule_types(self) -> list[str]:
        actions = [action for alternative in self.alternatives for action in alternative.all(Kind.MID_RULE)]
        return [tag.name for action in actions for tag in action.all(Kind.TAG)]


@lru_cache(maxsize=1024)
def _plain_places(*references: str) -> tuple[float, set[int]]:
    """The last place that any reference reaches, and the places whose values are used. Many actions share these."""
    last = max((_PLACES.get(reference[1:], inf) for reference in references), default=HEAD)
    return last, {_PLACES.get(reference[1:], HEAD) for reference in references if reference[0] == "$"}
