"""A text as a row of blocks, each a rule or a declaration with the layout before it. An edit rereads only a few."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterator
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from grammar_core.base.budget import Limits, checkpoint
from grammar_core.base.edits import Edit, difference
from grammar_core.model.findings import Code, Severity
from grammar_core.model.grammar import Rule
from grammar_core.syntax.nodes import Kind, Node

_LINES_PER_RULE = 10


class Problem(NamedTuple):
    """Something wrong that one block shows by itself. Offsets count from the block's start."""

    start: int
    end: int
    message: str
    code: str = Code.SYNTAX_ERROR
    severity: Severity = Severity.ERROR
    only_if: str = ""
    """A trait of the whole file, without which this is no problem."""


class Block(NamedTuple):
    text: str
    reach: int
    """How far from its start the reader looked. An edit beyond that cannot change the block."""
    state: Hashable
    """All that the reader of the next block must know."""
    node: Node
    comments: tuple[Node, ...] = ()
    problems: tuple[Problem, ...] = ()
    rule: Rule | None = None
    uses: tuple[str, ...] = ()
    """The symbols that its rule uses, each once."""
    meaning: object = None
    """Whatever else its dialect has worked out from it."""


BlockReader: TypeAlias = Callable[[int, Hashable], Block]
"""Reads the block at an offset, in a state. It takes at least one character and never looks before the offset."""


class Tree:
    def __init__(self, text: str, first_state: Hashable, blocks: list[Block], is_complete: bool = True) -> None:
        self.text = text
        self.first_state = first_state
        self.blocks = blocks
        self.is_complete = is_complete
        """False if the last block is all that lay past the limit on rules."""
        self.starts = list(accumulate([len(block.text) for block in blocks], initial=0))

    def index_at(self, offset: int) -> int:
        """The block that holds `offset`; the end of the text belongs to the last."""
        return min(bisect_right(self.starts, offset), len(self.blocks)) - 1

    def placed(self) -> Iterator[tuple[int, Block]]:
        return zip(self.starts, self.blocks, strict=False)


def read_tree(text: str, first_state: Hashable, read_block: BlockReader, previous: Tree | None, limits: Limits) -> Tree:
    """Read `text`, taking from `previous` each block that would come out the same.

    Past the limit on rules, the rest of the text is left unread, as one block.
    """
    edit = previous and difference(previous.text, text)
    blocks: list[Block] = []
    offset, state = 0, first_state
    most_blocks = room_for_blocks(text, limits)
    while offset < len(text) and len(blocks) <= most_blocks:
        checkpoint()
        spared, end = _spared(previous, edit, offset, state) if previous and edit else ([], offset)
        blocks += spared or [read_block(offset, state)]
        offset, state = end if spared else offset + len(blocks[-1].text), blocks[-1].state
    if len(blocks) <= most_blocks:
        return Tree(text, first_state, blocks)
    del blocks[most_blocks:]
    rest = text[sum(len(block.text) for block in blocks) :]
    unread = Block(rest, len(rest), first_state, Node(Kind.ERROR, 0, len(rest)))
    return Tree(text, first_state, [*blocks, unread], is_complete=False)


def room_for_blocks(text: str, limits: Limits) -> int:
    """What the limit on rules leaves after the alternatives. Counting is quick, so a huge text is not read at all."""
    if len(text) > limits.rules and text.count("\n") > _LINES_PER_RULE * limits.rules:
        return 0
    return max(limits.rules - text.count("|"), 0)


def _spared(tree: Tree, edit: Edit, offset: int, state: Hashable) -> tuple[list[Block], int]:
    """The old blocks from a new offset on, as far as their reader saw nothing of `edit`, and where they now end."""
    growth = edit.growth if offset >= edit.start + len(edit.text) else 0
    blocks, starts = tree.blocks, tree.starts
    read = len(blocks) if tree.is_complete else len(blocks) - 1
    first = last = bisect_left(starts, offset - growth, hi=read)
    if starts[first] == offset - growth and state == (blocks[first - 1].state if first else tree.first_state):
        if offset >= edit.start + len(edit.text):
            last = read
        while last < read and starts[last] + blocks[last].reach <= edit.start:
            last += 1
    return blocks[first:last], starts[last] + growth
