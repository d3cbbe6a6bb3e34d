"""In the child: reads Earley's parse forest, for the derivation that Lark takes and for some that it passes over."""

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple, TypeAlias

from lark import Discard, Lark
from lark.parsers.earley_forest import ForestToParseTree

Derivation: TypeAlias = tuple[Any, list[Any]]
"""A packed node of the forest, with the derivations or the tokens of its two children."""

_MOST_RIVALS = 16
_SPARE_LENGTH = 5000
"""All rivals together may be this much longer than the input, so they cost about as much as one more tree."""


class Stretch(NamedTuple):
    """A part of the derivation that Lark takes, which the forest can also derive in other ways."""

    packed: Any
    owner: int
    """The nearest production around it that is not one of a generated rule."""
    moves: slice
    tokens: slice


class _Resolver(ForestToParseTree):
    """Lark's own choice among the derivations. It gives a `Derivation`, where Lark would give a tree."""

    def __init__(self, prioritizer: Any = None, imposed: Any = None) -> None:
        super().__init__(prioritizer=prioritizer, use_cache=False)  # type: ignore[no-untyped-call]
        self._imposed = imposed

    def visit_symbol_node_in(self, node: Any) -> Any:
        children = super().visit_symbol_node_in(node)  # type: ignore[no-untyped-call]
        return [self._imposed] if children and self._imposed and node is self._imposed.parent else children

    def transform_packed_node(self, node: Any, data: list[Any]) -> Any:
        is_kept = super().transform_packed_node(node, data) is not Discard  # type: ignore[no-untyped-call]
        return (node, data) if is_kept else Discard

    def _call_rule_func(self, node: Any, data: list[Any]) -> None:
        return None

    def derivation(self, root: Any) -> Derivation | None:
        """None if each way leads round a cycle."""
        found: Derivation | None = self.transform(root)  # type: ignore[no-untyped-call]
        return found


def taken_derivation(lark: Lark, source: Any) -> Derivation | None:
    earley = lark.parser.parser
    earley.Tree = None  # it then returns the forest
    prioritizer = earley.forest_sum_visitor and earley.forest_sum_visitor()
    return _Resolver(prioritizer).derivation(lark.parse(source))


def has_rivals(packed: Any) -> bool:
    return len(packed.parent._children) > 1  # `is_ambiguous` would sort them


def is_settled(stretch: Stretch) -> bool:
    """Whether priorities have ruled out another derivation."""
    return any(rival.priority < stretch.packed.priority for rival in stretch.packed.parent)


def rivals(stretches: list[Stretch], length: int) -> Iterator[tuple[Stretch, Derivation]]:
    """The shortest of each sort that no priority rules out. `length` is that of the input."""
    shortest: dict[Hashable, tuple[Stretch, Any]] = {}
    for stretch in sorted(stretches, key=lambda stretch: _length(stretch.packed)):
        taken = stretch.packed
        for rival in taken.parent.children:
            if rival is not taken and rival.priority >= taken.priority:
                shortest.setdefault((_sort_of(taken), _sort_of(rival)), (stretch, rival))
    room = length + _SPARE_LENGTH
    for stretch, rival in list(shortest.values())[:_MOST_RIVALS]:
        if (room := room - _length(rival)) < 0:
            return
        if derivation := _Resolver(imposed=rival).derivation(rival.parent):
            yield stretch, derivation


def _length(packed: Any) -> int:
    return int(packed.parent.end - packed.parent.start)


def _sort_of(packed: Any) -> Hashable:
    """Its production and how far into that it reaches; and how its last symbol is made."""
    last = next(iter(packed.right)).rule if hasattr(packed.right, "children") else None
    return packed.rule, packed.parent.is_intermediate and packed.parent.s[1], last
