"""What each part of a block is, for an editor to colour."""

from collections.abc import Container
from enum import Enum

from grammar_core.base.edits import Span
from grammar_core.editing.editor_support import EditorSupport
from grammar_core.navigation.names import name_of
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Block


class Colour(Enum):
    """Each value is the protocol's standard name for the nearest thing in a programming language."""

    RULE = "function"
    TOKEN = "enumMember"
    STRING = "string"
    PATTERN = "regexp"
    KEYWORD = "keyword"
    COMMENT = "comment"
    OPERATOR = "operator"
    NUMBER = "number"
    TAG = "type"
    LABEL = "parameter"
    VALUE = "variable"
    CONDITION = "namespace"
    WORD = "property"


_OF_KINDS = {
    **dict.fromkeys((Kind.KEYWORD, Kind.SEPARATOR, Kind.EMPTY, Kind.MODIFIER), Colour.KEYWORD),
    **dict.fromkeys((Kind.ARROW, Kind.BAR, Kind.TERMINATOR, Kind.OPERATOR), Colour.OPERATOR),
    **dict.fromkeys((Kind.CONDITION, Kind.FILE), Colour.CONDITION),
    Kind.NUMBER: Colour.NUMBER,
    Kind.TAG: Colour.TAG,
    Kind.LABEL: Colour.LABEL,
    Kind.WORD: Colour.WORD,
    Kind.LITERAL: Colour.PATTERN,
}


def colours_of(block: Block, rules: Container[str], editor_support: EditorSupport) -> list[tuple[Span, Colour]]:
    """The coloured spans, in order and without overlap. Offsets count from the block."""
    found = [(Span(comment.start, comment.end), Colour.COMMENT) for comment in block.comments]
    found += [(use.span, Colour.VALUE) for use in editor_support.values(block)]
    for node in block.node.walk():
        is_name = node.kind in (Kind.SYMBOL, Kind.HEAD, Kind.NAME)
        if node.children and not (is_name and node.children[0].start > node.start):
            continue
        colour = _OF_KINDS.get(node.kind)
        if node.name[:1] in ("'", '"') and (is_name or node.kind in (Kind.LITERAL, Kind.WORD)):
            colour = Colour.STRING
        elif is_name and name_of(node) in rules:
            colour = Colour.RULE
        elif is_name:
            colour = Colour.PATTERN if node.name[:1] == "/" and node.name[1:] else Colour.TOKEN
        if colour:
            found.append((Span(node.start, node.children[0].start if node.children else node.end), colour))
    result: list[tuple[Span, Colour]] = []
    for span, colour in sorted(found, key=lambda coloured: coloured[0]):
        if span.start < span.end and (not result or result[-1][0].end <= span.start):
            result.append((span, colour))
    return result
