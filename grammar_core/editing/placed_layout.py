"""The layout for a small change, after which each comment stands inside the rule, by its alternative."""

from grammar_core.base.edits import Span
from grammar_core.base.lines import LINE_END, line_end
from grammar_core.editing.layout import LINE_START, Layout, Written, is_closed
from grammar_core.syntax.source import Source


class PlacedLayout(Layout):
    def __init__(self, source: Source, index: int, breaks_lines_anywhere: bool) -> None:
        super().__init__(source, index)
        self.breaks_lines_anywhere = breaks_lines_anywhere

    def comments_of(self, place: int) -> tuple[tuple[str, ...], str]:
        lead, trail = super().comments_of(place)
        after_bar = self.comments_within(self._line_before(place + 1)) if self.alternatives[place + 1 :] else []
        lead = lead[len(self.comments_within(self._line_before(place))) :]
        return lead, trail + "".join(f" {comment}" for comment in after_bar)

    def _line_before(self, place: int) -> Span:
        """The rest of the line of the head, or of the previous alternative, unless this one begins there.

        A comment there is about what stands before it, even if it follows an arrow or a bar.
        """
        start = self._with_comments(self.alternatives[place - 1].end) if place else self.head.end
        end = line_end(self.text, start)
        is_own = end < self.alternatives[place].start and not any(span.start < end < span.end for span in self.comments)
        return Span(start, end if is_own else start)

    def _opening(self, name: str) -> str:
        line = self._line_before(0)
        if not self.comments_within(line):
            return super()._opening(name)
        return self.text[slice(*line)] + self._punctuation(Span(line.end, self.alternatives[0].start))

    def rule(self, name: str | None, alternatives: list[Written]) -> str:
        first, *others = alternatives
        if first.place != 0 and not self.breaks_lines_anywhere:
            # No line fits between the head and the first alternative. What cannot follow it is left out here.
            fits = len(first.lead) == 1 and "gramlens:" not in first.lead[0] + first.trail
            first = Written(first.text, None, (), f" {first.lead[0]}{first.trail}") if fits else first._replace(lead=())
        return super().rule(name, [first, *others])

    def _closed(self, last: Written, marks: str) -> str:
        """The comments on the lines after the last alternative stay there."""
        return self._between(last, marks, Written("", lead=self.last_comments)) if marks else last.trail

    def _between(self, previous: Written, marks: str, following: Written) -> str:
        """A comment that ends a line gets one of its own, above the line on which the alternative begins."""
        is_first, breaks = previous.place == -1, [*LINE_START.finditer(marks)]
        if not breaks and (is_first or not previous.trail) and all(map(is_closed, following.lead)):
            return super()._between(previous, marks, following)
        if breaks:
            before, margin, after = marks[: breaks[-1].start()], breaks[-1][0], marks[breaks[-1].end() :]
        elif following.lead or not is_closed(previous.trail):
            before, margin, after = "", self.newline + self.margin, marks.lstrip()
        else:
            return previous.trail + marks
        if previous.trail and before and not is_closed(previous.trail) and not LINE_END.match(before):
            before, trail = before + previous.trail, ""  # the bar ends the line
        else:
            trail = previous.trail
        return trail + before + "".join(margin + comment for comment in following.lead) + margin + after
