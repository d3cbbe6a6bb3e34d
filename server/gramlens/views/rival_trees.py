"""Draws two parses of one text side by side, or one above the other if they are too wide for that."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice, zip_longest

from gramlens.views.fitted_trees import wrapped
from gramlens.views.outlines import outline, with_short_chains
from gramlens.views.plain import cut_short, cut_to, printable, width
from grammar_core.parsing.forks import differing, is_same
from grammar_core.parsing.trees import ParseTree

_GAP, _LEAST_COLUMN, _MOST_ROWS = 4, 24, 60
_LONGEST_TEXT, _LONGEST_RUN = 24, 5
"""A subtree that both parses have shows so many characters of its text. A longer run of such siblings is cut."""


def side_by_side(one: ParseTree, other: ParseTree, titles: tuple[str, str], room: int) -> list[str]:
    """The rows, none wider than `room`. The trees may be whole: only the subtrees that differ are drawn."""
    drawings, names = rival_outlines(one, other), [printable(title) for title in titles]
    needs = [max(map(width, rows)) for rows in drawings]
    wishes = [max(need, width(name)) for need, name in zip(needs, names, strict=True)]
    least = [max(need, min(wish, _LEAST_COLUMN)) for need, wish in zip(needs, wishes, strict=True)]
    if (spare := room - _GAP - sum(least)) < 0:
        above, below = ([*_heading(name, room), *rows] for name, rows in zip(names, drawings, strict=True))
        return [cut_to(row, room) for row in (*above, "", *below)]
    left = min(wishes[0], least[0] + max(spare // 2, spare - (wishes[1] - least[1])))
    headings = _heading(names[0], left), _heading(names[1], room - _GAP - left)
    pairs = [*zip_longest(*headings, fillvalue=""), *zip_longest(*drawings, fillvalue="")]
    return [f"{first}{' ' * (left + _GAP - width(first))}{second}".rstrip() for first, second in pairs]


def rival_outlines(one: ParseTree, other: ParseTree) -> list[list[str]]:
    """The rows of each of the `rivals`."""
    texts = (printable(outline(with_short_chains(tree))) for tree in rivals(one, other))
    return [cut_short(text.split("\n"), _MOST_ROWS) for text in texts]


def rivals(one: ParseTree, other: ParseTree) -> tuple[ParseTree, ParseTree]:
    """The subtrees that differ. In them, each subtree that both have is a leaf with its text."""
    one, other = differing(one, other)
    return _folded(one, other), _folded(other, one)


def _heading(title: str, room: int) -> list[str]:
    return [cut_to(row, room) for row in wrapped(title.split(), room)] if title else []


def _folded(root: ParseTree, rival: ParseTree) -> ParseTree:
    theirs = {(node.symbol, node.start, node.end): node for _, node in rival.walk()}

    def is_shared(node: ParseTree) -> bool:
        twin = theirs.get((node.symbol, node.start, node.end))
        return node.children is None or (twin is not None and is_same(node, twin))

    top = root._replace(children=root.children and list(root.children))
    pending = [top]
    while pending:
        children = pending.pop().children or []
        shown: list[ParseTree] = []
        for shared, run in groupby(children, is_shared):
            if shared:
                shown += _as_leaves(list(run))
            else:
                copies = [node._replace(children=list(node.children or ())) for node in run]
                shown += copies
                pending += copies
        children[:] = shown
    return top


def _as_leaves(run: Sequence[ParseTree]) -> Iterator[ParseTree]:
    if len(run) > _LONGEST_RUN:
        run = [*run[:2], ParseTree(f"… {len(run) - 4:,} more", start=run[2].start, end=run[-3].end), *run[-2:]]
    for node in run:
        words = (leaf.text or leaf.symbol for _, leaf in node.walk() if leaf.children is None)
        text = " ".join(islice(words, _LONGEST_TEXT)) if node.children else node.text
        yield node._replace(children=None if text else node.children and [], text=cut_to(text, _LONGEST_TEXT))
