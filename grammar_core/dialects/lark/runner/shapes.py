"""Describes a production without the names of generated rules, so that Lark's productions can be paired with ours.

Lark does not say which written alternative it expanded a production from. It expands rules as `analysis/expansion.py`
does for LR, though, and that records the alternative.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias, TypeVar

Symbol = TypeVar("Symbol")
BodyShape: TypeAlias = "tuple[str | frozenset[BodyShape], ...]"
"""A written symbol is its name. A generated rule is the set of its bodies, and its name inside those is empty."""


def shape_of(
    symbols: Iterable[Symbol],
    meaning: Callable[[Symbol], str | Iterable[Iterable[Symbol]]],
    within: Symbol | None = None,
) -> BodyShape:
    """`meaning` gives the name of a written symbol, or the bodies of a generated rule."""
    shape: list[str | frozenset[BodyShape]] = []
    for symbol in symbols:
        meant = "" if symbol == within else meaning(symbol)
        shape.append(meant if isinstance(meant, str) else frozenset(shape_of(body, meaning, symbol) for body in meant))
    return tuple(shape)
