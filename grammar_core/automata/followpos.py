"""Nullable, firstpos, lastpos and followpos of a pattern that is followed by the end mark `#`.

The textbook adds to followpos for each member of a lastpos. Here each node is handed the positions that can follow it,
which gives the same sets in one pass.
"""

from typing import NamedTuple

from grammar_core.base.bits import Bits
from grammar_core.base.derived import Owner
from grammar_core.model.chars import Chars
from grammar_core.model.regex import Alternation, Concatenation, Regex, Repeat


class PositionNode(NamedTuple):
    """A node of the syntax tree. A counted repetition has a child for each copy."""

    regex: Regex
    nullable: bool
    firstpos: Bits
    lastpos: Bits
    children: "list[PositionNode]"


class Positions(Owner):
    def __init__(self, regex: Regex) -> None:
        self.symbols: list[Chars] = []
        """What stands at each position. The last is the end mark, which no character matches."""
        self.tree = self._node(regex)
        end = 1 << len(self.symbols)
        self.symbols.append(Chars())
        self.followpos = [0] * len(self.symbols)
        self.start = self.tree.firstpos | (end if self.tree.nullable else 0)
        self._hand_down(self.tree, end)
        self.jumping = [place for place, after in enumerate(self.followpos[:-1]) if after != 2 << place]
        """The positions that are followed by something other than the next."""
        self.distinct = frozenset(self.symbols)
        self.has_empty_set = Chars() in self.symbols[:-1]

    def _node(self, regex: Regex) -> PositionNode:
        if isinstance(regex, Chars):
            self.symbols.append(regex)
            own = 1 << len(self.symbols) - 1
            return PositionNode(regex, False, own, own, [])
        if isinstance(regex, Alternation):
            children = [*map(self._node, regex.operands)]
            first, last = sum(child.firstpos for child in children), sum(child.lastpos for child in children)
            return PositionNode(regex, any(child.nullable for child in children), first, last, children)
        if isinstance(regex, Concatenation):
            children = [*map(self._node, regex.operands)]
        else:
            assert isinstance(regex, Repeat)
            copies = max(regex.least, 1) if regex.most is None else regex.most
            children = [self._node(regex.inner) for _ in range(copies)]
        needed = regex.least if isinstance(regex, Repeat) else len(children)
        nullable, first, last = True, 0, 0
        for index, child in enumerate(children):
            if nullable:
                first |= child.firstpos
            last = child.lastpos | (last if child.nullable or index >= needed else 0)
            nullable &= child.nullable
        return PositionNode(regex, nullable or not needed, first, last, children)

    def _hand_down(self, node: PositionNode, after: Bits) -> None:
        regex = node.regex
        if isinstance(regex, Chars):
            self.followpos[node.firstpos.bit_length() - 1] = after
        elif isinstance(regex, Alternation):
            for child in node.children:
                self._hand_down(child, after)
        else:
            loops = isinstance(regex, Repeat) and regex.most is None
            needed = regex.least if isinstance(regex, Repeat) else len(node.children)
            following = after | node.children[-1].firstpos if loops else after
            for index, child in reversed(list(enumerate(node.children))):
                self._hand_down(child, following)
                following = child.firstpos | (following if child.nullable else 0) | (after if index >= needed else 0)
