"""What one rule does with values, worked out once for as long as its block lives."""

import re
from typing import NamedTuple

from grammar_core.base.lazy import lazy
from grammar_core.dialects.yacc.bindings import Binding, bindings, parts_of
from grammar_core.dialects.yacc.generators import Fault
from grammar_core.syntax.nodes import TERMS, Kind, Node

_AFTER_A_DOLLAR = re.compile(r"\$([0-9]{1,3}|.)", re.S)


class ValueFlow(NamedTuple):
    """An alternative with the `$` references of its actions."""

    head: Node
    node: Node
    parts: list[Node]
    uses: list[Binding]

    @property
    def has_action(self) -> bool:
        return bool(self.parts) and self.parts[-1].kind is not Kind.SYMBOL

    @property
    def terms(self) -> list[Node]:
        return self.parts[:-1] if self.has_action else self.parts

    def at(self, place: int) -> Node:
        return self.parts[place - 1] if place else self.head


class TypeNeeds(NamedTuple):
    """Enough to see that a rule's types are sound, without reading its actions closely."""

    typed: set[str]
    """The symbols whose values it may use."""
    copied: set[str]
    """The first symbol of each alternative with no action, or "" for an empty one."""
    is_intricate: bool
    """Whether it has mid-rule actions or references that these sets do not cover."""


class RuleMeaning:
    """A rule block's `meaning`. Two are equal if their rules are, whatever either has worked out so far."""

    def __init__(self, text: str, node: Node, raw_strings: bool, literals: list[str], marked: list[str]) -> None:
        self.text, self.node, self.raw_strings = text, node, raw_strings
        self.literals = literals
        self.marked = marked
        """The names after `%prec`. Like literals, they are tokens without a declaration."""
        self.last_faults: tuple[object, list[Fault]] = (None, [])
        """The types that it was last checked against, and what was found."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RuleMeaning) and (self.text, self.node) == (other.text, other.node)

    def __hash__(self) -> int:
        return hash(self.text)

    @lazy
    def flows(self) -> list[ValueFlow]:
        return [self.flow(each, parts_of(each)) for each in self.node.all(Kind.ALTERNATIVE)]

    def flow(self, alternative: Node, parts: list[Node]) -> ValueFlow:
        head = self.node.children[0]
        uses = [each for each in bindings(self.text, head, parts, self.raw_strings) if each.reference.sigil == "$"]
        return ValueFlow(head, alternative, parts, uses)

    @lazy
    def needs(self) -> TypeNeeds:
        typed: set[str] = set()
        copied: set[str] = set()
        for alternative in self.node.all(Kind.ALTERNATIVE):
            parts = parts_of(alternative)
            names = [part.name for part in parts if part.kind is Kind.SYMBOL]
            if len(names) == len(parts):
                copied.add(names[0] if names else "")
                continue
            if len(parts) > len(names) + 1 or parts[-1].kind is not Kind.ACTION:
                return TypeNeeds(typed, copied, True)
            for target in _AFTER_A_DOLLAR.findall(self.text, parts[-1].start, parts[-1].end):
                if target == "$":
                    typed.add(self.node.name)
                elif target.isdecimal() and 0 < int(target) <= len(names):
                    typed.add(names[int(target) - 1])
                else:
                    return TypeNeeds(typed, copied, True)
        return TypeNeeds(typed, copied, False)

    @lazy
    def modifiers(self) -> list[Node]:
        """Its `%prec`, `%merge` and the like."""
        alternatives = self.node.all(Kind.ALTERNATIVE) if "%" in self.text else []
        return [modifier for alternative in alternatives for modifier in alternative.all(Kind.MODIFIER)]

    @lazy
    def marks_empty(self) -> bool:
        return "%empty" in self.text and any(each.first(Kind.EMPTY) for each in self.node.all(Kind.ALTERNATIVE))

    @lazy
    def unmarked_empties(self) -> list[Node]:
        return [each for each in self.node.all(Kind.ALTERNATIVE) if not each.first(Kind.EMPTY, *TERMS)]
