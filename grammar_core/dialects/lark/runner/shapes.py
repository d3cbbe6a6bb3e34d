"""Describes a production without the names of generated rules, so that Lark's productions can be paired with ours.

Lark does not say which written alternative it expanded a production from. It expands rules as `analysis/expansion.py`
does for LR, though, and that records the alternative.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import cache
from itertools import chain
from typing import TypeAlias, TypeVar

from grammar_core.base.reachability import reached_from

Symbol = TypeVar("Symbol", bound=Hashable)
BodyShape: TypeAlias = "tuple[str | frozenset[BodyShape], ...]"
"""A written symbol is its name. A generated rule is the set of its bodies, and its name inside those is empty."""


def shaper(meaning: Callable[[Symbol], str | Iterable[Iterable[Symbol]]]) -> Callable[[Iterable[Symbol]], BodyShape]:
    """A function from a body to its shape. `meaning` gives a written symbol's name, or a generated rule's bodies."""

    @cache  # a body has several copies of a generated rule, so nested ones would take exponential time
    def shape_of(symbol: Symbol) -> str | frozenset[BodyShape]:
        meant = meaning(symbol)
        if isinstance(meant, str):
            return meant
        return frozenset(tuple("" if inner == symbol else shape_of(inner) for inner in body) for body in meant)

    return lambda body: tuple(map(shape_of, body))


def names_in(shape: BodyShape) -> set[str]:
    """The written symbols, at any depth."""
    terms = reached_from(shape, lambda term: () if isinstance(term, str) else chain.from_iterable(term))
    return {term for term in terms if isinstance(term, str) and term}
