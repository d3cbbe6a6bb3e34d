"""Finds the smallest subtrees that show the first difference between two trees, and shortens them for a message."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.base.edits import Span, common_ends
from grammar_core.parsing.lisp_form import CLOSING, LispWord, WordKind, on_one_line

LONGEST_SHOWN = 160
_BEFORE_THE_DIFFERENCE = 60
_LONGEST_SHARED, _SHARED_NEIGHBOURS = 40, 2
_LEFT_OUT = LispWord(WordKind.TOKEN, "…")


class TreeDifference(NamedTuple):
    span: Span
    """The part of the input that the actual subtree covers."""
    expected: Sequence[LispWord]
    actual: Sequence[LispWord]
    """In a large subtree, `…` stands for what both have."""

    @property
    def lines(self) -> tuple[str, str]:
        """The expected and the actual subtree, each on a short line that has the first difference."""
        expected, actual = on_one_line(self.expected), on_one_line(self.actual)
        alike, _ = common_ends(expected, actual)
        return _excerpt(expected, alike), _excerpt(actual, alike)


def _excerpt(line: str, alike: int) -> str:
    if alike > LONGEST_SHOWN - _BEFORE_THE_DIFFERENCE:
        line = f"{line[:30].partition(' ')[0]} …{line[alike - _BEFORE_THE_DIFFERENCE : alike + LONGEST_SHOWN]}"
    return line if len(line) <= LONGEST_SHOWN else f"{line[: LONGEST_SHOWN - 1]}…"


class _Subtree(NamedTuple):
    number: int
    """Subtrees that are printed alike have the same number."""
    word: LispWord
    children: "list[_Subtree]"
    tokens: int
    length: int
    """Of its printed form."""


def first_difference(expected: Sequence[LispWord], actual: Sequence[LispWord]) -> TreeDifference | None:
    numbers: dict[tuple[object, ...], int] = {}
    (one, in_one), (other, in_other) = _subtrees(expected, numbers), _subtrees(actual, numbers)
    if one.number == other.number:
        return None
    while inner := _inner_pair(one, other):
        one, other = inner
    is_short = max(one.length, other.length) <= LONGEST_SHOWN - _BEFORE_THE_DIFFERENCE
    shared = set[int]() if is_short else in_one & in_other
    ends = (0, 0) if is_short else _alike_at_the_ends(one, other)
    span = Span(other.word.start, other.word.end)
    return TreeDifference(span, [*_shortened(one, ends, shared)], [*_shortened(other, ends, shared)])


def _subtrees(words: Sequence[LispWord], numbers: dict[tuple[object, ...], int]) -> tuple[_Subtree, set[int]]:
    """The root, and the numbers of all subtrees."""
    levels: list[tuple[LispWord, list[_Subtree]]] = [(CLOSING, [])]
    seen = set()
    for word in words:
        if word.kind is WordKind.OPEN:
            levels.append((word, []))
            continue
        checkpoint()
        word, children = levels.pop() if word.kind is WordKind.CLOSE else (word, [])
        number = numbers.setdefault((word.text, *[child.number for child in children]), len(numbers))
        tokens = sum([child.tokens for child in children], word.kind is WordKind.TOKEN)
        length = sum([child.length + 1 for child in children], len(word.text) + bool(children))
        levels[-1][1].append(_Subtree(number, word, children, tokens, length))
        seen.add(number)
    return levels[0][1][0], seen


def _alike_at_the_ends(one: _Subtree, other: _Subtree) -> tuple[int, int]:
    """How many of the first children are the same, and how many of the last."""
    return common_ends([child.number for child in one.children], [child.number for child in other.children])


def _inner_pair(one: _Subtree, other: _Subtree) -> tuple[_Subtree, _Subtree] | None:
    """The first children that differ, if they are rules that stand for each other."""
    first, last = _alike_at_the_ends(one, other)
    ours, theirs = (node.children[first : len(node.children) - last] for node in (one, other))
    if one.word.text != other.word.text or not (ours and theirs and ours[0].children and theirs[0].children):
        return None
    is_only = len(ours) == len(theirs) == 1
    is_match = ours[0].tokens == theirs[0].tokens and (
        len(ours) == len(theirs) or ours[0].word.text == theirs[0].word.text
    )
    return (ours[0], theirs[0]) if is_only or is_match else None


def _shortened(root: _Subtree, alike: tuple[int, int], shared: set[int]) -> Iterator[LispWord]:
    first, last = (max(count - _SHARED_NEIGHBOURS, 0) for count in alike)
    gap = [_Subtree(-1, _LEFT_OUT, [], 0, 0)]
    children = gap * bool(first) + root.children[first : len(root.children) - last] + gap * bool(last)
    pending: list[_Subtree | None] = [root._replace(number=-1, children=children)]
    while pending:
        node = pending.pop()
        yield node.word if node else CLOSING
        if node and node.children:
            is_left_out = node.number in shared and node.length > _LONGEST_SHARED
            pending += [None, *(gap if is_left_out else reversed(node.children))]
