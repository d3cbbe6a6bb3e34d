"""The formatter. It learns a file's own style, and changes only the white space that departs from it.

Line ends, blanks at the ends of lines and empty lines stay as they are. A rule on one line stays on one line.
"""

import re

from grammar_core.base.edits import Edit
from grammar_core.editing.editor_support import FormatStyle
from grammar_core.editing.terms import Refused
from grammar_core.navigation.formatting.rules import Restyler
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Placed

_MOST_PASSES = 8
_VISIBLE = re.compile(r"[^ \t\r\n]")
_MARGIN = re.compile(r"(?<=[\r\n])[ \t]+")


def formatted(document: Document) -> list[Edit]:
    """Raises `Refused`."""
    if not document.source.readable:
        raise Refused("it has a syntax error, or is a file of another tool")
    if document.editor_support.format_style is FormatStyle.VERBATIM:
        return []
    # A rule that was restyled counts towards the style, which can settle a close case, hence the passes.
    current, restyler, kept = document, None, None
    for _ in range(_MOST_PASSES):
        restyler = Restyler(current, restyler)
        text = restyler.restyled()
        if text == current.text:
            return _edits(document.text, text)
        current, kept = current.with_text(text), kept or _kept(document)
        if not current.source.readable or current.grammar != document.grammar or _kept(current) != kept:
            raise Refused("its layout has a meaning that formatting would change")
    raise Refused("it has no one style to follow")


def _kept(document: Document) -> list[str]:
    """The comments and the code, without the margins of their lines."""
    source = document.source
    comments = [Placed(base, comment).span for base, block in source.tree.placed() for comment in block.comments]
    return [_MARGIN.sub("", document.text[start:end]) for start, end in (*comments, *source.code_spans())]


def _edits(before: str, after: str) -> list[Edit]:
    """The edits between two texts that differ only in white space."""
    if before == after:
        return []
    edits, offset = [], 0
    for old, new in zip(_VISIBLE.split(before), _VISIBLE.split(after), strict=True):
        if old != new:
            lines = old.rstrip(" \t")
            same = len(lines) if new.startswith(lines) else 0
            edits.append(Edit(offset + same, offset + len(old), new[same:]))
        offset += len(old) + 1
    return edits
