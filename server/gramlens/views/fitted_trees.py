"""Draws the two derivations of a conflict within a width: whole, else without far symbols, else a rule to a line."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from gramlens.views.plain import width
from gramlens.views.trees import bracketed, chain_of
from grammar_core.counterexamples.explanation import Reading
from grammar_core.parsing.trees import ParseTree, rebuilt

_KEPT_FIRST, _KEPT_LAST = 1, 1
"""The leaves that are kept at each end of a run of them."""


def fitted(readings: Sequence[Reading], room: int, is_one_input: bool) -> list[list[str]]:
    """The rows of each, in the same style. Unless they are of one input, what comes after the dot tells them apart."""
    briefer = [_without_far_symbols(reading, is_one_input) for reading in readings]
    for version in (readings, briefer):
        drawings = [bracketed(reading.derivation, reading.dot) for reading in version]
        if all(width(row) <= room for rows in drawings for row in rows):
            return drawings
    return [list(_outline(reading, room)) for reading in briefer]


def wrapped(words: Sequence[str], room: int, opening: str = "") -> list[str]:
    """Breaks between words. The later lines are indented as far as `opening`, or a little if that is long."""
    hanging = " " * (width(opening) if width(opening) <= room // 2 else room // 4)
    lines, is_bare = [opening], True
    for word in words:
        if not is_bare and width(lines[-1]) + 1 + width(word) > room:
            lines.append(hanging + word)
        else:
            lines[-1] += word if is_bare else f" {word}"
        is_bare = False
    return lines


def _numbered(tree: ParseTree) -> ParseTree:
    """Each leaf's `start` is its place among the leaves."""
    places = iter(range(len(tree.leaves)))
    return rebuilt(tree, lambda node: node._replace(start=next(places)) if node.children is None else node)


def _without_far_symbols(reading: Reading, after_dot_too: bool) -> Reading:
    def is_far(node: ParseTree) -> bool:
        is_after = after_dot_too and node.start > reading.dot
        return node.children is None and (node.start < reading.dot - 1 or is_after)

    def shortened(node: ParseTree) -> ParseTree:
        children = []
        for far, members in groupby(node.children or (), is_far):
            run = list(members)
            if far and len(run) > _KEPT_FIRST + 1 + _KEPT_LAST:
                run[_KEPT_FIRST:-_KEPT_LAST] = [run[_KEPT_FIRST]._replace(symbol="…")]
            children += run
        return node._replace(children=children) if children else node

    tree = rebuilt(_numbered(reading.derivation), shortened)
    dot = sum(node.children is None and node.start < reading.dot for _, node in tree.walk())
    return reading._replace(derivation=tree, dot=dot)


def _outline(reading: Reading, room: int) -> Iterator[str]:
    """Each rule is indented under the one that uses it."""
    if reading.derivation.children is None:
        yield reading.example
        return
    pending, has_ended = [(0, _numbered(reading.derivation))], reading.dot == len(reading.derivation.leaves)
    while pending:
        depth, node = pending.pop()
        chain, node = chain_of(node)
        words = [f"{symbol} →" for symbol in chain]
        for child in node.children or ():
            words.append(f"• {child.symbol}" if child.children is None and child.start == reading.dot else child.symbol)
        words += [*([] if node.children else ["ε"]), *(["•"] if has_ended and not depth else [])]
        first, *others = wrapped(words, room - 4, " " * min(2 * depth, room // 4))
        yield from (first, *(f"    {line}" for line in others))
        pending += [(depth + 1, child) for child in reversed(node.children or ()) if child.children is not None]
