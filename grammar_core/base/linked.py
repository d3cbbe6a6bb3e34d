"""Immutable linked lists. They share their tails, so a parser that backtracks can keep any number of them."""

from collections.abc import Iterator
from typing import TypeAlias, TypeVar

_T = TypeVar("_T")
Linked: TypeAlias = tuple[_T, "Linked[_T]"] | None


def items_of(linked: Linked[_T]) -> Iterator[_T]:
    while linked:
        yield linked[0]
        linked = linked[1]
