"""The records of an ANTLR rule's labels, commands and attributes, and the reader of its attributes."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from grammar_core.syntax.nodes import Kind, Node

_DELIMITER = re.compile(r"""//[^\n]*|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[-=]>|[(\[{<>}\]),]""")


class AttributeRole(Enum):
    PARAMETER = "a parameter"
    RESULT = "a result"
    LOCAL = "a local"


class Attribute(NamedTuple):
    """One of the variables that a rule's head declares."""

    role: AttributeRole
    name: Node
    """If the declaration has no name, this node is the whole declaration, and its name is empty."""


class Label(NamedTuple):
    """The `x` of `x=ID` or `x+=item`."""

    name: Node
    is_list: bool
    element: Node
    rule: str
    """The rule whose match the label holds. It is empty if the label holds a token."""


class Command(NamedTuple):
    """A lexer command, such as `pushMode(STRING)`."""

    name: str
    argument: Node | None
    keyword: Node
    end: int

    @property
    def value(self) -> str:
        return self.argument.name if self.argument else ""


def attributes_in(text: str, brackets: Node, role: AttributeRole) -> Iterator[Attribute]:
    """`text` is that of `brackets`, as in `[int a, Map<K, V> b = null]` or `[a: Int]`."""
    start, depth = 1, 0
    text = re.sub(r"//[^\n]*", lambda comment: " " * len(comment[0]), text[:-1]) + ","
    last_angle = text.rfind(">")
    for delimiter in _DELIMITER.finditer(text, 1):
        if delimiter[0] in "([{" or (delimiter[0] == "<" and delimiter.start() < last_angle):
            depth += 1
        elif delimiter[0] in ")]}>":
            depth = max(depth - 1, 0)
        elif delimiter[0] == "," and (not depth or delimiter.end() == len(text)):
            if (declaration := text[start : delimiter.start()]).strip():
                yield Attribute(role, _declared_name(declaration, brackets.start + start))
            start = delimiter.end()


def _declared_name(declaration: str, offset: int) -> Node:
    declarator = declaration.partition("=")[0]
    if ":" in declaration.replace("::", ""):
        names = list(re.finditer(r"\w+", declarator.partition(":")[0]))[:1]
    else:
        names = [name for name in re.finditer(r"\w+", declarator) if name[0].strip("_")]
    if not names:
        return Node(Kind.WORD, offset, offset + len(declaration))
    return Node(Kind.WORD, offset + names[-1].start(), offset + names[-1].end(), names[-1][0])
