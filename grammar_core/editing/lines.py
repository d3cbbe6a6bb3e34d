"""Edits that add or remove text and leave its surroundings tidy."""

import re

from grammar_core.base.edits import Edit, Span
from grammar_core.base.lines import LINE_END, indentation, line_end, line_start, newline_of
from grammar_core.editing.terms import Refused
from grammar_core.syntax.tree import Tree

_BLANKS = re.compile(r"[ \t]*")
_BLANK_LINE = re.compile(r"[ \t]*(?:\r\n|\r|\n)")
_ONE_LINE_END = re.compile(r"[ \t]*+(?:\r\n?|\n)?[ \t]*+")
_MARGIN = re.compile(r"[ \t]*(?:[(\[]?\d+[a-z]?[.):\]]?[ \t]*)?")


def comments_in(tree: Tree, start: int, stop: int) -> list[Span]:
    """The comments of the blocks from `start` up to `stop`."""
    placed = zip(tree.starts[start:stop], tree.blocks[start:stop], strict=False)
    return [Span(base + comment.start, base + comment.end) for base, block in placed for comment in block.comments]


def past_comments(text: str, comments: list[Span], end: int) -> int:
    """Moves `end` past the comments that directly follow it on its line."""
    for comment in comments:
        if comment.start >= end and not text[end : comment.start].strip(" \t"):
            end = comment.end
    return end


def removal(text: str, span: Span) -> Edit:
    """Removes `span` with the blanks on one side of it, or with its lines if nothing else is on them."""
    first, last = line_start(text, span.start), line_end(text, span.end)
    if text[span.end : last].strip():
        blanks = _BLANKS.match(text, span.end)
        return Edit(span.start, blanks.end() if blanks else span.end, "")
    if not _MARGIN.fullmatch(text, first, span.start):
        return Edit(first + len(text[first : span.start].rstrip(" \t")), span.end, "")
    ending = LINE_END.match(text, last)
    end = ending.end() if ending else last
    follows_blank = len(LINE_END.findall(text[len(text[:first].rstrip()) : first])) > 1
    blank = _BLANK_LINE.match(text, end) if follows_blank or not first else None
    return Edit(first, blank.end() if blank else end, "")


def lines_before(tree: Tree, block: int, lines: list[str]) -> Edit:
    """Inserts lines before the node of a block."""
    start, newline = tree.starts[block] + tree.blocks[block].node.start, newline_of(tree.text)
    first = line_start(tree.text, start)
    at = first if first >= tree.starts[block] and _MARGIN.fullmatch(tree.text, first, start) else start
    return Edit(at, at, "".join(line + newline for line in lines))


def lines_after(tree: Tree, block: int, lines: list[str]) -> Edit:
    """Inserts lines after a block, and after any comments on its last line."""
    end = past_comments(tree.text, comments_in(tree, block + 1, block + 2), tree.starts[block + 1])
    newline = newline_of(tree.text)
    shares_line = bool(tree.text[end : line_end(tree.text, end)].strip())
    return Edit(end, end, "".join(newline + line for line in lines) + newline * shares_line)


def own_lines(tree: Tree, block: int) -> Span:
    """The whole lines of a block's node and of the comments just above it. Refuses if another rule shares them."""
    text, base, node = tree.text, tree.starts[block], tree.blocks[block].node
    comments = comments_in(tree, 0, block + 2)
    start, end = base + node.start, past_comments(text, comments, base + node.end)
    for comment in reversed(comments):
        is_above = comment.end <= start and _ONE_LINE_END.fullmatch(text, comment.end, start)
        if is_above and indentation(text, comment.start) is not None and line_start(text, comment.start):
            start = comment.start
    if indentation(text, start) is None or text[end : line_end(text, end)].strip():
        raise Refused("one of the rules shares its line with another")
    ending = LINE_END.search(text, end)
    return Span(line_start(text, start), ending.end() if ending else len(text))
