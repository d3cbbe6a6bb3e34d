"""The formatter. It changes only the white space between a grammar's own signs, never code, a comment or a bracket.

A rule on one line stays on one line, and lines that the author broke stay broken.
"""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from grammar_core.document import Document
from grammar_core.editing.guide import Manner
from grammar_core.editing.parts import Refused
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.source import Placed
from grammar_core.text.edits import Edit, Span, apply_edits
from grammar_core.text.lines import LINE_END, line_start, newline_of

_RULES = (Kind.RULE, Kind.TOKEN_RULE)
_MOST_PADDING = 24
"""A name or a pattern this much longer than its neighbours does not push their column out."""


def formatted(document: Document) -> list[Edit]:
    """Raises `Refused`."""
    if not document.source.readable:
        raise Refused("it has a syntax error, or is a file of another tool")
    edits = [edit for edit in _Formatter(document).edits() if edit.text != document.text[edit.start : edit.end]]
    edits.sort()
    after = document.with_text(apply_edits(document.text, edits))
    if edits and (after.grammar != document.grammar or not after.source.readable or _kept(after) != _kept(document)):
        raise Refused("its layout has a meaning that formatting would change")
    return edits


def _kept(document: Document) -> list[str]:
    source = document.source
    comments = [Placed(base, each).span for base, block in source.tree.placed() for each in block.comments]
    return [document.text[start:end] for start, end in (*comments, *source.code_spans())]


class _Formatter:
    def __init__(self, document: Document) -> None:
        self.text, self.tree, self.guide = document.text, document.source.tree, document.guide
        self.newline = newline_of(self.text)

    def edits(self) -> Iterator[Edit]:
        placed = [Placed(base, block.node) for base, block in self.tree.placed()]
        manner = self.guide.manner
        for base, block in self.tree.placed():
            yield from self._before(base, block.node, block.comments)
        if manner is Manner.AS_IT_IS:
            return
        run = 0
        runs = [run := run + (not self._continues(each)) for each in placed]
        for _, members in groupby(zip(runs, placed, strict=True), lambda entry: entry[0]):
            rules = [each for _, each in members if each.node.kind in _RULES]
            yield from self._columns(rules) if manner is Manner.COLUMNS else self._rules(rules)
        last = placed[-1].node if placed else None
        if last and last.kind in (*_RULES, Kind.DECLARATION, Kind.SCOPE) and placed[-1].span.end == len(self.text):
            yield Edit(len(self.text), len(self.text), self.newline)

    def _continues(self, placed: Placed) -> bool:
        """Whether it is a rule on the line right below the block before it."""
        before = self.text[placed.base : placed.span.start]
        breaks = len(LINE_END.findall(before)) + (self.text[placed.base - 1 : placed.base] in ("\r", "\n"))
        return placed.node.kind in _RULES and breaks == 1

    def _before(self, base: int, node: Node, comments: tuple[Node, ...]) -> Iterator[Edit]:
        """No blanks at the ends of lines, at most two empty lines, and a rule's name at the margin."""
        if node.kind is Kind.CODE and not node.name:
            return
        marks = [0, *(at for each in comments if each.end <= node.start for at in (each.start, each.end)), node.start]
        for start, end in zip(marks[::2], marks[1::2], strict=True):
            *lines, margin = LINE_END.split(self.text[base + start : base + end])
            if lines and not "".join(lines).strip(" \t") and not margin.strip(" \t"):
                is_flush = (
                    end == node.start and node.kind in _RULES and self.guide.manner in (Manner.STACKED, Manner.HANGING)
                )
                is_last = base + end == len(self.text)
                count = 1 if is_last else min(len(lines), 3)
                yield Edit(base + start, base + end, self.newline * count + margin * (not is_flush and not is_last))

    def _columns(self, rules: list[Placed]) -> Iterator[Edit]:
        gaps = [
            Span(base + node.children[-2].end, base + node.children[-1].start)
            for base, node in rules
            if node.children[-1].kind is not Kind.PATTERN or node.name
            if not LINE_END.search(self.text, base + node.start, base + node.end)
        ]
        widths = [len(self.text[line_start(self.text, gap.start) : gap.start].expandtabs()) for gap in gaps]
        for gap, padding in zip(gaps, _paddings(widths), strict=True):
            yield Edit(*gap, " " * (padding + 2))

    def _rules(self, rules: list[Placed]) -> Iterator[Edit]:
        widths = [rule.node.children[0].end - rule.node.children[0].start for rule in rules]
        paddings = _paddings(widths) if self.guide.lines_up_arrows else [0] * len(rules)
        for rule, width, padding in zip(rules, widths, paddings, strict=True):
            yield from self._rule(rule, " " * padding + self.guide.before_arrow, width)

    def _rule(self, rule: Placed, before_arrow: str, width: int) -> Iterator[Edit]:
        base, guide = rule.base, self.guide
        parts = [
            part
            for child in rule.node.children
            for part in (child.children if child.kind is Kind.ALTERNATIVE else [child])
        ]
        gaps = [(Span(base + left.end, base + right.start), left, right) for left, right in pairwise(parts)]
        is_stacked = guide.manner is Manner.STACKED
        is_tall = any(
            LINE_END.search(self.text, *gap) for gap, _, right in gaps if right.kind in (Kind.ARROW, Kind.BAR)
        )
        arrow = parts[1].end - parts[1].start
        margin = guide.indent if is_stacked else " " * (width + len(before_arrow) + arrow - 1)
        if not is_stacked and gaps[1:] and LINE_END.search(self.text, *gaps[1][0]):
            margin = "  "  # the body starts below its head, so it has no arrow to line up with
        for gap, left, right in gaps:
            written = self.text[slice(*gap)]
            is_broken = bool(LINE_END.search(written))
            if LINE_END.search(self.text, base + right.start, base + right.end) and right.kind is not Kind.HEAD:
                continue  # the lines within it are set against where it starts
            if (
                right.kind in (Kind.ACTION, Kind.TITLE, Kind.MODIFIER)
                and not is_broken
                and written.strip(" \t") == ""
                and written
            ):
                continue  # such parts are often lined up by hand
            if not written and left.kind is right.kind is Kind.LITERAL:
                continue  # `<=` is two signs, and reads as one
            is_sign = right.kind in (Kind.ARROW, Kind.BAR, Kind.TERMINATOR)
            if is_stacked and is_tall and right.kind in (Kind.ARROW, Kind.TERMINATOR):
                is_broken = True
            elif is_stacked and left.kind is Kind.ARROW and is_tall and not is_sign:
                is_broken = False
            elif is_stacked and left.kind is Kind.ARROW and is_tall:
                is_broken = True
            wanted = (
                before_arrow
                if right.kind is Kind.ARROW
                else ""
                if right.name == "," and right.kind is Kind.OPERATOR
                else " "
            )
            if is_stacked and right.kind is Kind.ARROW and not is_tall:
                continue  # so are the colons of short rules
            yield from self._gap(gap, written, self.newline + margin + "  " * (not is_sign) if is_broken else wanted)

    def _gap(self, gap: Span, written: str, wanted: str) -> Iterator[Edit]:
        """Of a gap with a comment, only the margin of its last line is changed."""
        if not written.strip(" \t\r\n"):
            blank = self.newline * (len(LINE_END.findall(written)) > 1 and wanted.startswith(self.newline))
            yield Edit(*gap, blank + wanted)
        elif (margin := re.search(r"[\r\n]([ \t]*)\Z", written[-200:])) and wanted.startswith(self.newline):
            yield Edit(gap.end - len(margin[1]), gap.end, wanted.removeprefix(self.newline))


def _paddings(widths: list[int]) -> list[int]:
    column = max((width for width in widths if width <= min(widths) + _MOST_PADDING), default=0) if widths else 0
    return [max(column - width, 0) for width in widths]
