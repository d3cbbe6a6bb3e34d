"""Draws a derivation under its leaves.

IF c IF c s • ELSE s
     └─ s ┘
└──────── s ───────┘
"""

from typing import NamedTuple

from gramlens.views.plain import width
from grammar_core.parsing.trees import ParseTree

_DEEPEST = 60


class _Box(NamedTuple):
    width: int
    rows: list[str]
    """The leaves, then a row for each level above them; all as wide as the box."""


def bracketed(derivation: ParseTree, dot: int | None = None) -> list[str]:
    if derivation.children is None and dot is not None:
        return [f"{derivation.symbol} •" if dot else f"• {derivation.symbol}"]
    return [row.rstrip() for row in _Drawing(dot).box(derivation, 0).rows]


def chain_of(node: ParseTree) -> tuple[list[str], ParseTree]:
    """The rules down to the first that is more than another rule, and the node of that one. A long chain is cut."""
    chain = [node.symbol]
    while node.children and len(node.children) == 1 and node.children[0].children is not None:
        node = node.children[0]
        chain.append(node.symbol)
    return chain if len(chain) <= 3 else [chain[0], "…", chain[-1]], node


class _Drawing:
    def __init__(self, dot: int | None) -> None:
        self.until_dot = dot
        """The leaves still to draw before the dot; None once it is drawn."""

    def box(self, node: ParseTree, depth: int) -> _Box:
        chain, node = chain_of(node)
        if node.children is None:
            self.until_dot = self.until_dot and self.until_dot - 1
            return _leaf(node.symbol)
        children = node.children
        if depth >= _DEEPEST and any(child.children is not None for child in children):
            children, chain = [*map(ParseTree, node.leaves)], [chain[0], "…"]
        boxes: list[_Box] = []
        for child in children:
            if self.until_dot == 0 and child.leaves and (boxes or child.children is None):
                boxes.append(self._dot())
            boxes.append(self.box(child, depth + 1))
        if self.until_dot == 0 and not depth:
            boxes.append(self._dot())
        return _under(" → ".join(chain), boxes or [_leaf("ε")])

    def _dot(self) -> _Box:
        self.until_dot = None
        return _leaf("•")


def _leaf(text: str) -> _Box:
    return _Box(width(text), [text])


def _under(label: str, boxes: list[_Box]) -> _Box:
    inner = sum(box.width for box in boxes) + len(boxes) - 1
    whole = max(inner, width(label) + 2)
    left = (whole - inner) // 2
    rows = [
        " " * left
        + " ".join(box.rows[level] if level < len(box.rows) else " " * box.width for box in boxes)
        + " " * (whole - inner - left)
        for level in range(max(len(box.rows) for box in boxes))
    ]
    label = f" {label} " if whole >= width(label) + 4 else label
    rule = whole - 2 - width(label)
    return _Box(whole, [*rows, f"└{'─' * (rule // 2)}{label}{'─' * (rule - rule // 2)}┘"])
