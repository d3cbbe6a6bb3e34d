"""The nodes of a syntax tree. All dialects use the same kinds, so a feature is written once for all of them."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.records import maker_of


class Kind(Enum):
    RULE = auto()
    """A HEAD, an ARROW, ALTERNATIVEs separated by BARs, and perhaps a TERMINATOR."""
    HEAD = auto()
    ARROW = auto()
    BAR = auto()
    TERMINATOR = auto()
    ALTERNATIVE = auto()

    SYMBOL = auto()
    GROUP = auto()
    MID_RULE = auto()

    ACTION = auto()
    EMPTY = auto()
    MODIFIER = auto()
    """Something said of an alternative, such as `%prec X`."""
    LABEL = auto()
    """A name that code knows a term by."""
    NAME = auto()
    """The name itself, in a HEAD or a SYMBOL that has more."""
    TITLE = auto()
    """The name that an alternative gives its node of the parse tree."""
    FILE = auto()
    """The name of another grammar."""
    EXCEPTION = auto()
    """The `- b` of `a - b`."""
    OPERATOR = auto()

    TOKEN_RULE = auto()
    """A rule or a definition of a scanner: like a RULE, or else with a PATTERN and perhaps an ACTION."""
    PATTERN = auto()
    LITERAL = auto()
    """A string or a set of characters in a pattern."""
    CONDITION = auto()
    """The name of a start condition or a mode."""
    SCOPE = auto()
    """What opens or closes a run of rules with the same start conditions."""
    DECLARATION = auto()
    KEYWORD = auto()
    TAG = auto()
    NUMBER = auto()
    WORD = auto()
    """A name or a string that is no grammar symbol."""
    CODE = auto()
    SEPARATOR = auto()
    COMMENT = auto()
    ERROR = auto()
    NOTHING = auto()


TERMS = (Kind.SYMBOL, Kind.GROUP, Kind.MID_RULE)
"""The kinds that are terms of the model's alternatives."""
SYMBOL, ACTION, MID_RULE, ALTERNATIVE, BAR = Kind.SYMBOL, Kind.ACTION, Kind.MID_RULE, Kind.ALTERNATIVE, Kind.BAR
ARROW, TERMINATOR, MODIFIER = Kind.ARROW, Kind.TERMINATOR, Kind.MODIFIER
KEYWORD, TAG, NUMBER = Kind.KEYWORD, Kind.TAG, Kind.NUMBER
"""For loops over every token of a large file. Python 3.11 takes five times as long to look up an enum's member."""


class Node(NamedTuple):
    """Offsets count from the start of the node's block, so that an edit elsewhere leaves the node as it is."""

    kind: Kind
    start: int
    end: int
    name: str = ""
    children: "tuple[Node, ...]" = ()

    def all(self, *kinds: Kind) -> "list[Node]":
        return [child for child in self.children if child.kind in kinds]

    def first(self, *kinds: Kind) -> "Node | None":
        for child in self.children:
            if child.kind in kinds:
                return child
        return None

    def walk(self) -> "Iterator[Node]":
        """This node and all below it, in the order of the text."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)

    def by_name(self) -> "dict[str, Node]":
        """Where each name first stands, in this node or below it."""
        return {node.name: node for node in reversed(list(self.walk()))}


node_from = maker_of(Node)


def spanning(kind: Kind, children: "list[Node]", name: str = "") -> Node:
    return node_from((kind, children[0].start, children[-1].end, name, tuple(children)))


class Placed(NamedTuple):
    """A node and the offset of its block."""

    base: int
    node: Node

    @property
    def span(self) -> Span:
        return Span(self.base + self.node.start, self.base + self.node.end)

    @property
    def name_span(self) -> Span:
        """A symbol's name without its label."""
        start = self.base + self.node.start
        if name := self.node.first(Kind.NAME):
            return Placed(self.base, name).span
        is_labelled = [child.kind for child in self.node.children] == [Kind.LABEL]
        return Span(start, start + len(self.node.name)) if is_labelled else self.span


def labels_in(rule: Node) -> tuple[str, ...]:
    """For each alternative of a rule, the name that its `TITLE` gives it, or the empty string."""
    titles = (alternative.first(Kind.TITLE) for alternative in rule.all(Kind.ALTERNATIVE))
    return tuple(title.name if title else "" for title in titles)
