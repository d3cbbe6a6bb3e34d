"""What kind of ambiguity two parses of one input show, and which alternatives are to blame. Only the trees are read."""

from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from grammar_core.model.conventions import Conventions
from grammar_core.model.inputs import Nested
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Fork, Move, Way, differing, is_same
from grammar_core.parsing.trees import ParseTree, nested, rebuilt


class AmbiguityKind(StrEnum):
    OVERLAP = "overlap"
    """Two alternatives of one decision both fit."""
    BOUNDARY = "boundary"
    """A loop, an option or an operator takes a token that what follows it could begin with."""
    OPEN_OPERAND = "open-operand"
    """An alternative ends with an operand that may take an operator, or leave it to an expression further out."""
    DANGLING = "dangling"
    """The end of a construct fits an inner one and an outer one, as `else` does."""
    SAME_TREE = "same-tree"
    """The trees are the same, or differ only in which node has a separator."""
    GROUPING = "grouping"
    """Operators can be grouped in two ways, and the tool has no precedence that would say how."""
    CUT = "cut"
    """The lexer can cut the text into other tokens."""
    EMPTY = "empty"
    """One tree is the other with more nodes that match nothing."""


class ShownInput(NamedTuple):
    """An input that has been run."""

    text: str
    start: str
    is_text: bool
    """Otherwise it gives the tokens by their names."""
    length: int
    """In tokens."""
    caveats: tuple[str, ...] = ()


class Ambiguity(NamedTuple):
    kind: AmbiguityKind
    example: ShownInput
    decision: InRule
    taken: Way
    lost: Way
    trees: tuple[ParseTree, ParseTree]
    """The smallest subtrees that differ: the one that the tool builds, and the other."""
    token: ParseTree | None
    """The first leaf that the two parses put in different places."""
    takers: tuple[InRule | None, InRule | None]
    """The alternative that has that leaf in each, leaving aside the rules that both have just above it."""
    goes_inward: bool = False
    """Whether the tool gives the token to the inner of two like constructs."""
    open_end: InRule | None = None
    """An alternative that ends with something that may take the token, or leave it to what follows the alternative."""
    seam: InRule | None = None
    """The alternative in which the token begins a new term, in the parse that has left it to what follows."""
    operand: str = ""
    """The rule of the operand before the token, where that is an operator."""
    cuts: tuple[tuple[ParseTree, ...], ...] = ()
    """The first run of leaves that differ, in each parse."""


_Path = list[ParseTree]
"""A leaf with the nodes above it, the root first."""


def ambiguity_of(
    example: ShownInput, fork: Fork, taken: ParseTree, other: ParseTree, conventions: Conventions
) -> Ambiguity:
    trees = differing(taken, other)
    paths = [[path for path in _paths(tree) if path[-1].start >= fork.offset] for tree in (taken, other)]
    found = Ambiguity(AmbiguityKind.SAME_TREE, example, fork.decision, fork.taken, fork.lost, trees, None, (None, None))
    if cut := _cut(found, taken, other):
        return cut
    if fork.lost.move is Move.REMATCH and is_same(taken, other):
        return found
    if not conventions.allows_direct_left_recursion and (empty := _extra_empty_node(*trees)):
        return found._replace(kind=AmbiguityKind.EMPTY, takers=(empty.alternative, empty.alternative))
    parted = [_parted(*both) for both in zip(*paths, strict=False)]
    kind = AmbiguityKind.OVERLAP if fork.lost.move is Move.CHOOSE else AmbiguityKind.BOUNDARY
    if not parted:
        return found._replace(kind=AmbiguityKind.SAME_TREE if nested(taken) == nested(other) else kind)
    if _alternatives(trees[0]) == _alternatives(trees[1]):
        for both in parted:
            if attachment := _attachment(found, *both):
                is_unranked = attachment.kind is AmbiguityKind.OPEN_OPERAND and not conventions.order_is_precedence
                return attachment._replace(kind=AmbiguityKind.GROUPING) if is_unranked else attachment
    ours, theirs = parted[0]
    token = paths[0][0][-1]
    found = found._replace(token=token, takers=(ours[-2].alternative, theirs[-2].alternative))
    if spells_its_name(token) and _alternatives(trees[0]).keys() == _alternatives(trees[1]).keys():
        kind = AmbiguityKind.SAME_TREE if _without(token, trees[0]) == _without(token, trees[1]) else kind
    reading, leaving = reversed(paths) if fork.taken.move is Move.LEAVE else paths
    seam, open_end = _seam(reading[0], leaving[0]) if kind is AmbiguityKind.BOUNDARY else (None, None)
    if kind is AmbiguityKind.OVERLAP:
        seam = _seam_after_the_shorter(fork, paths)
    return found._replace(kind=kind, seam=seam, open_end=open_end)


def spells_its_name(token: ParseTree) -> bool:
    """Whether it is a keyword or punctuation, and not a name, a number or a string."""
    if not token.text.isalnum():
        return len(token.text) == 1 or not token.text.startswith(("'", '"'))
    text, name = token.text.casefold(), token.symbol.casefold().strip("'\"")
    return text == name or (len(text) > 1 and text in name)


def _paths(tree: ParseTree) -> Iterator[_Path]:
    """To each leaf that has a text."""
    path: _Path = []
    for depth, node in tree.walk():
        path[depth:] = [node]
        if node.children is None and node.start < node.end:
            yield [*path]


def _cut(found: Ambiguity, taken: ParseTree, other: ParseTree) -> Ambiguity | None:
    """If the two parses have different leaves."""
    ours, theirs = (
        {(path[-1].start, path[-1].end, path[-1].symbol): path for path in _paths(tree)} for tree in (taken, other)
    )
    end, run = 0, list[tuple[int, int, str]]()
    for leaf in sorted(ours.keys() ^ theirs.keys()):
        if run and leaf[0] >= end:
            break
        run.append(leaf)
        end = max(end, leaf[1])
    if not run:
        return None
    cuts = [[own[leaf] for leaf in run if leaf in own] for own in (ours, theirs)]
    one, another = (cut[0][-2].alternative if cut else None for cut in cuts)
    leaves = tuple(tuple(path[-1] for path in cut) for cut in cuts)
    return found._replace(kind=AmbiguityKind.CUT, token=(leaves[0] or leaves[1])[0], takers=(one, another), cuts=leaves)


def _extra_empty_node(one: ParseTree, other: ParseTree) -> ParseTree | None:
    trees = sorted(([node for _, node in tree.walk()] for tree in (one, other)), key=len)
    fewer, more = (Counter((node.alternative, node.start, node.end) for node in nodes) for nodes in trees)
    extra = [node for node in trees[1] if (node.alternative, node.start, node.end) in more - fewer]
    return extra[0] if extra and fewer < more and all(node.start == node.end for node in extra) else None


def _parted(ours: _Path, theirs: _Path) -> tuple[_Path, _Path]:
    """Cuts off the nodes that both paths end with, but for the topmost of those."""

    def key(node: ParseTree) -> object:
        return node.symbol, node.alternative, node.start, node.end, len(node.children or ())

    while len(ours) > 2 and len(theirs) > 2 and key(ours[-2]) == key(theirs[-2]):
        ours, theirs = ours[:-1], theirs[:-1]
    return ours, theirs


def _attachment(found: Ambiguity, ours: _Path, theirs: _Path) -> Ambiguity | None:
    """If one alternative goes on with the token in both parses, but began in different places."""
    (one, term), other = ours[-2:], theirs[-2]
    if one.alternative != other.alternative or one.start == other.start or term.start in (one.start, other.start):
        return None
    inner, outer = (ours, other) if one.start > other.start else (theirs, one)
    before = [child for child in outer.children or () if child.start < child.end <= term.start]
    if not before[-1].children or before[-1].start > inner[-2].start:
        return None
    open_end = next((node for node in reversed(inner[:-2]) if node.start < inner[-2].start), outer)
    return found._replace(
        kind=AmbiguityKind.OPEN_OPERAND if len(before) == 1 else AmbiguityKind.DANGLING,
        token=next(_paths(term))[-1],
        takers=(one.alternative, other.alternative),
        goes_inward=inner is ours,
        open_end=open_end.alternative,
        operand=before[-1].symbol,
    )


def _seam(taken: _Path, path: _Path) -> tuple[InRule | None, InRule | None]:
    """In the second parse, the lowest node that has both the leaf and the token before it.

    With it, the outermost construct that ends before the leaf there, and whose last term has the leaf in the first.
    """
    offset, around = path[-1].start, {(node.alternative, node.start) for node in taken[:-2]}
    seam = next((node for node in reversed(path) if node.start < offset), None)
    node = seam
    while node and (before := [child for child in node.children or () if child.start < child.end <= offset]):
        if node is not seam and len(before) > 1:
            is_open = before[-1].children and (node.alternative, node.start) in around
            return seam and seam.alternative, node.alternative if is_open else None
        node = before[-1]
    return seam and seam.alternative, None


def _seam_after_the_shorter(fork: Fork, paths: list[list[_Path]]) -> InRule | None:
    """If one of the two alternatives ends sooner: the lowest node that has it and the token after it."""
    ways = zip(paths, (fork.taken, fork.lost), strict=True)
    ends = [next((node.end for node in own[0][::-1] if node.alternative == way.site), None) for own, way in ways]
    if ends[0] is None or ends[1] is None or ends[0] == ends[1]:
        return None
    end, own = min(ends[0], ends[1]), paths[ends[1] < ends[0]]
    after = next((path for path in own if path[-1].start >= end), [])
    return next((node.alternative for node in reversed(after) if node.start < end), None)


def _alternatives(tree: ParseTree) -> Counter[InRule]:
    return Counter(node.alternative for _, node in tree.walk() if node.alternative)


def _without(token: ParseTree, tree: ParseTree) -> Nested:
    """The tree without that kind of token, and without the nodes that are then empty."""

    def pruned(node: ParseTree) -> ParseTree:
        kept = [child for child in node.children or () if child.symbol != token.symbol and child.children != []]
        return node._replace(children=kept) if node.children else node

    return nested(rebuilt(tree, pruned))
