"""Derivation trees and parse trees, by the names of their symbols."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

Nested: TypeAlias = "str | list[Nested]"


class Derivation(NamedTuple):
    symbol: str
    children: "tuple[Derivation, ...] | None" = None
    """None for a leaf: a terminal, or a nonterminal that is not expanded."""

    def walk(self) -> "Iterator[Derivation]":
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children or ())

    @property
    def leaves(self) -> list[str]:
        return [node.symbol for node in self.walk() if node.children is None]

    @property
    def steps(self) -> list[tuple[str, tuple[str, ...]]]:
        """The productions that it uses, in the order of a leftmost derivation."""
        expanded = (node for node in self.walk() if node.children is not None)
        return [(node.symbol, tuple(child.symbol for child in node.children or ())) for node in expanded]

    def nested(self) -> Nested:
        """`[nonterminal, child…]`; a leaf is its name."""
        return self.symbol if self.children is None else [self.symbol, *(child.nested() for child in self.children)]
