"""Finds the invisible characters of a flex block that are outside its code, comments, strings and classes."""

import re
from collections.abc import Iterator

from grammar_core.base.invisible import INVISIBLE, MARK
from grammar_core.base.lines import line_end
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Invisible

ANY_INVISIBLE = re.compile(INVISIBLE)
_MARGIN = re.compile(rf"(?:{INVISIBLE}|[ \t])*+")
_FEED_LINE = re.compile(r"(?<![^\r\n])\f[ \t\f]*+")
_ARGUMENTS = re.compile(r'"[^"]*+"|/[*/].*|(?P<bare>[^"/]++)')


def invisibles_in(text: str, node: Node, is_header: bool, is_broken: bool) -> Iterator[Invisible]:
    """`text` is the block's. `is_header` is whether it comes before the first `%%`."""
    refused = [(0, 1)] if text.startswith(MARK) and is_header else []
    if is_header:
        refused += [found.span() for found in _FEED_LINE.finditer(text, 0, node.start)]
        refused += _refused_in_line(text, node, is_broken)
    for span in refused:
        yield from (Invisible(found.start()) for found in ANY_INVISIBLE.finditer(text, *span))
    if pattern := node.first(Kind.PATTERN):
        for token in pattern.children:
            if token.kind is not Kind.COMMENT and token.name[0] not in '"[\\' and not _is_meant(text, token, pattern):
                places = ANY_INVISIBLE.finditer(text, token.start, token.end)
                yield from (Invisible(found.start(), "pattern") for found in places)


def _refused_in_line(text: str, node: Node, is_broken: bool) -> list[tuple[int, int]]:
    """flex passes over the rest of the line after `%{`, `%}`, `%%` and a directive that takes no names."""
    if node.kind is Kind.DECLARATION and (is_broken or node.name in ("%option", "%s", "%x")):
        parts = _ARGUMENTS.finditer(text, node.start, line_end(text, node.start))
        return [part.span() for part in parts if part["bare"]]
    if node.kind in (Kind.ERROR, Kind.COMMENT):
        margin = _MARGIN.match(text, node.start if node.kind is Kind.ERROR else node.end)
        return [margin.span()] if margin else []
    return []


def _is_meant(text: str, token: Node, pattern: Node) -> bool:
    """Whether the character is a whole alternative or is repeated, as in a rule for all kinds of white space."""
    before = text[token.start - 1] if token.start > pattern.start else "|"
    after = text[token.end] if token.end < pattern.end else "|"
    is_blank_line = text[pattern.start :] == token.name and not text[: pattern.start].rpartition("\n")[2]
    return (before in "(|" and after in ")|" and not is_blank_line) or after in "*+?"
