"""The white space, punctuation and comments around a written rule's alternatives, and new text in the same style."""

import re
from collections import Counter
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.lines import LINE_END, line_end, line_start, newline_of
from grammar_core.editing.lines import comments_in, past_comments
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source

LINE_START = re.compile(r"(?:\r\n?|\n)[ \t]*")
"""The end of a line, with the indentation of the next."""
_MOST_BARS_LOOKED_AT = 8


class Written(NamedTuple):
    """An alternative ready to be set in a rule."""

    text: str
    place: int | None = None
    """The alternative of this rule that it replaces, if it still has that one's comments."""
    lead: tuple[str, ...] = ()
    trail: str = ""


class Layout:
    def __init__(self, source: Source, index: int) -> None:
        tree, number = source.tree, source.rule_blocks[index]
        base, node = tree.starts[number], tree.blocks[number].node
        self.source, self.index, self.text = source, index, tree.text
        self.newline = newline_of(tree.text)
        self.head, self.arrow = (Span(base + child.start, base + child.end) for child in node.children[:2])
        self.alternatives = [Span(base + child.start, base + child.end) for child in node.all(Kind.ALTERNATIVE)]
        self.comments = comments_in(tree, number, number + 2)
        end = base + node.end
        self.line_end = self._with_comments(end)
        """Where the rule ends, with the comments on its last line."""
        # In a rule of many lines with no terminator, a comment on the last line is about the last alternative.
        one_line = not LINE_END.search(self.text, self.head.start, end)
        self.span = Span(self.head.start, end if one_line or end > self.alternatives[-1].end else self.line_end)

    def _with_comments(self, end: int) -> int:
        return past_comments(self.text, self.comments, end)

    @property
    def heading(self) -> list[Span]:
        """The comments on the lines just above the rule. One that opens the file is about the file."""
        found: list[Span] = []
        start = self.head.start
        for comment in reversed([span for span in self.comments if span.end <= start]):
            margin = line_start(self.text, comment.start)
            is_above = re.fullmatch(r"[ \t]*(?:\r\n?|\n)[ \t]*", self.text[comment.end : start])
            if not is_above or self.text[margin : comment.start].strip() or "gramlens:" in self.text[slice(*comment)]:
                break
            if not margin:
                return []
            found.insert(0, comment)
            start = comment.start
        return found

    def _gap(self, place: int) -> Span:
        """The text before an alternative. For the place after the last one, it is the text that closes the rule."""
        start = self.alternatives[place - 1].end if place else self.head.end
        return Span(start, self.alternatives[place].start if place < len(self.alternatives) else self.span.end)

    def comments_within(self, span: Span) -> list[str]:
        return [self.text[start:end] for start, end in self.comments if span.start <= start < span.end]

    def comments_of(self, place: int) -> tuple[tuple[str, ...], str]:
        before, end = self._gap(place), self.alternatives[place].end
        after_previous = self._with_comments(before.start) if place else before.start
        trail = self.text[end : min(self._with_comments(end), self.span.end)]
        return tuple(self.comments_within(Span(after_previous, before.end))), trail

    @property
    def last_comments(self) -> tuple[str, ...]:
        """Those between the line of the last alternative and the end of the rule."""
        return tuple(self.comments_within(Span(self._with_comments(self.alternatives[-1].end), self.span.end)))

    def _punctuation(self, span: Span) -> str:
        """A gap without its comments, its blank lines and any number of an alternative."""
        pieces, done = [], span.start
        for start, end in self.comments:
            if span.start <= start < span.end:
                pieces.append(self.text[done:start])
                is_spaced = pieces[-1].endswith((" ", "\t")) and self.text.startswith(" ", end) and end < span.end
                done = end + is_spaced
        marks = "".join(pieces) + self.text[done : span.end]
        marks = re.sub(r"[(\[]?\d+[.):\]]?", lambda number: " " * len(number[0]), marks)
        marks = re.sub(r"[ \t]*(?:\r\n|\r|\n)(?:[ \t]*(?:\r\n|\r|\n))*", self.newline, marks)
        return re.sub(r"(?<=\S)[ \t]{2,}$", " ", marks) if pieces else marks

    def _before_text(self, place: int) -> str:
        """The punctuation before an alternative, with the space that an empty one lacks."""
        marks = self._punctuation(self._gap(place))
        start, end = self.alternatives[place]
        return marks + " " if start == end and not marks[-1:].isspace() else marks

    def _own_bar(self, place: int) -> str:
        """What stands before a later alternative once its neighbour has changed. A blank line stays."""
        gap, (start, end) = self._gap(place), self.alternatives[place]
        is_plain = start < end and not self.comments_within(gap) and not re.search(r"\d", self.text[slice(*gap)])
        return (
            self.text[slice(*gap)].lstrip(" \t") if is_plain and self._has_blank_line(gap) else self._before_text(place)
        )

    def _has_blank_line(self, gap: Span) -> bool:
        return bool(re.search(r"\n[ \t]*\r?\n", self.text[slice(*gap)]))

    def separator(self, name: str) -> str:
        """What stands between two alternatives of a rule in the style of this one."""
        model: Layout | None = self
        if len(self.alternatives) < 2:
            # The model also has rules that are imported or implied, so only the tree tells what is written here.
            nodes = (self.source.tree.blocks[block].node for block in self.source.rule_blocks)
            barred = [i for i, node in enumerate(nodes) if node.kind is Kind.RULE and node.all(Kind.ALTERNATIVE)[1:]]
            others = sorted(barred, key=lambda i: abs(i - self.index))
            model = Layout(self.source, others[0]) if others else None
        if model is None:
            return " | " if self._before_text(0)[-1].isspace() else "|"
        bars = range(1, min(len(model.alternatives), _MOST_BARS_LOOKED_AT))
        ((separator, _),) = Counter(map(model._before_text, bars)).most_common(1)
        indent = re.fullmatch(r"(?:\r\n|\r|\n)( *)(\S.*)", separator)
        column = model.arrow.start - line_start(self.text, model.arrow.start)
        under_arrow = indent and 0 <= len(indent[1]) - column <= model.arrow.end - model.arrow.start
        if indent and under_arrow and not LINE_END.search(self.text, model.head.end, model.arrow.start):
            own = len(self._indent + name) + len(self._opening(name)) - len(self._opening(name).lstrip())
            return self.newline + " " * (own + len(indent[1]) - column) + indent[2]
        return separator

    @property
    def _indent(self) -> str:
        return re.sub(r"[^\t]", " ", self.text[line_start(self.text, self.head.start) : self.head.start])

    @property
    def margin(self) -> str:
        """The indentation of a line that begins under the arrow."""
        return re.sub(r"[^\t]", " ", self.text[line_start(self.text, self.arrow.start) : self.arrow.start])

    def place_at(self, offset: int) -> int:
        """The alternative that has the offset in its text, or in the comments before it or on the rest of its line."""
        return sum(self._with_comments(end) <= offset for _, end in self.alternatives[:-1])

    def _opening(self, name: str) -> str:
        """Arrows that were lined up stay so, where the name leaves room."""
        opening = self._before_text(0)
        padding = len(opening) - len(opening.lstrip(" "))
        if padding < 2 or not opening[padding:].strip():
            return opening
        return " " * max(1, padding + self.head.end - self.head.start - len(name)) + opening[padding:]

    def rule(self, name: str | None, alternatives: list[Written]) -> str:
        """Writes a rule in the style of this one. Without a name, the result is to replace this rule's `span`."""
        text = name = name or self.text[slice(*self.head)]
        separator = self.separator(name)
        previous = Written("", -1)
        for written in alternatives:
            if previous.place is not None and written.place == previous.place + 1:
                gap = self.text[slice(*self._gap(written.place))]
                was_empty = self.alternatives[written.place].start == self.alternatives[written.place].end
                text += gap + " " if was_empty and written.text else gap
            else:
                own = self._own_bar(written.place) if written.place else separator
                text += self._between(previous, self._opening(name) if previous.place == -1 else own, written)
            text += written.text
            previous = written
        closing = self._gap(len(self.alternatives))
        if previous.place == len(self.alternatives) - 1:
            return text + self.text[slice(*closing)]
        marks = self._punctuation(closing).rstrip().rstrip(",")
        if marks[:-1] == self.separator(self.text[slice(*self.head)]).partition("|")[0] != " ":  # it is under the bars
            marks = separator.partition("|")[0] + marks[-1:]
        return text + self._closed(previous, marks)

    def _closed(self, last: Written, marks: str) -> str:
        """What follows the last alternative, if that is not the one that was written last."""
        return self._between(last, marks, Written("")) if marks else last.trail

    def _between(self, previous: Written, marks: str, following: Written) -> str:
        margin = self.newline + self._indent + "    "
        if previous.trail and not is_closed(previous.trail) and not LINE_END.match(marks):
            marks = margin + marks.lstrip()
        lead = [comment + (" " if is_closed(comment) else margin) for comment in following.lead]
        if lead and previous.place != -1 and (below := LINE_START.match(marks)):
            return previous.trail + "".join(below[0] + comment for comment in following.lead) + marks
        return previous.trail + marks + "".join(lead)

    @property
    def rule_separator(self) -> str:
        """The white space between this rule and a new one after it."""
        after = re.compile(r"\s*").match(self.text, self.line_end)
        before = self.text[: line_start(self.text, self.head.start)][-6:]
        is_last = not after or after.end() == len(self.text) or self.text.startswith("%%", after.end())
        spaced = len(LINE_END.findall(before[len(before.rstrip()) :] if is_last or not after else after[0])) > 1
        return self.newline * (2 if spaced else 1) + self._indent

    @property
    def ends_its_line(self) -> bool:
        return not self.text[self.line_end : line_end(self.text, self.line_end)].strip()


def is_closed(comment: str) -> bool:
    """Whether text can follow a comment on its line."""
    ends_line = LINE_END.split(comment)[-1].lstrip().startswith("//")
    return comment.endswith(("*/", "*)")) and comment.lstrip().startswith(("/*", "(*")) and not ends_line
