"""Writes each rule again, gap by gap, in the habits of its file."""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit, apply_edits
from grammar_core.base.lines import LINE_END, newline_of
from grammar_core.editing.editor_support import FormatStyle
from grammar_core.navigation.formatting.columns import has_break, margin_of, tab_stops_of
from grammar_core.navigation.formatting.gaps import Gap, Position, Role, RuleGaps, Slot, rules_of
from grammar_core.navigation.formatting.habits import Anchor, Habit, habits_of
from grammar_core.navigation.formatting.margins import movable_margins
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind

_LINE_MARGIN = re.compile(r"(?<=[\r\n])[ \t]*+(?![\r\n])")


class Restyler:
    """One pass over a text. It uses up the `previous` pass, whose rules it takes over."""

    def __init__(self, document: Document, previous: "Restyler | None" = None) -> None:
        self.text = text = document.text
        self.indentation_matters = document.editor_support.format_style is FormatStyle.ANY_HOST_LANGUAGE
        self.stops = tab_stops_of(text)
        self.rules: list[RuleGaps] = rules_of(document.source.tree, self.stops, previous.rules if previous else ())
        self.habits = habits_of(self.rules, self.stops)
        margins = [gap.last_line for rule in self.rules for gap in rule.gaps if gap.is_broken]
        self.prefers_spaces = 2 * sum(1 for margin in margins if "\t" in margin) < len(margins)

    def restyled(self) -> str:
        return apply_edits(self.text, [edit for rule in self.rules for edit in self._edits(rule)])

    def _edits(self, rule: RuleGaps) -> Iterator[Edit]:
        if not any(map(self._departs, rule.gaps)) or self._has_own_column(rule):
            return
        position = rule.gaps[0].position
        openers_move = any(self._departs(gap) for gap in rule.gaps if gap.right.kind in (Kind.ARROW, Kind.BAR))
        columns: dict[int, int] = {}
        for index, gap in enumerate(rule.gaps):
            role = rule.role(index, position)
            if openers_move and role and role.slot is Slot.BESIDE:
                # Whether actions line up shows only once the openers are in place, so it is left to the next pass.
                blanks = self._lined_up(gap, position, columns)
            else:
                blanks = self._gap(gap, role, position)
            if gap.left is None and rule.starts_line:
                position = position._replace(margin=blanks)
            position = position.at_element(gap, blanks, self.stops)
            element = self._element(rule, gap, position) if has_break(gap.element) else gap.element
            position = position.past(element, self.stops)
            if blanks != gap.text or element != gap.element:
                yield Edit(gap.start, gap.start + len(gap.text) + len(gap.element), blanks + element)

    def _departs(self, gap: Gap) -> bool:
        """Whether the gap would be written in another way, even if all before it stayed."""
        role, position = gap.role, gap.position
        return bool(role and not self._followed(gap, role, position) and self._imposed(gap, role, position))

    def _lined_up(self, gap: Gap, position: Position, columns: dict[int, int]) -> str:
        """Keeps actions that were in one column in one column. `columns` has where the first of each has gone."""
        column = columns.setdefault(gap.end_column, self.stops.after(gap.text, position.column))
        if gap.is_lined_up and position.column < column != self.stops.after(gap.text, position.column):
            return self.stops.padding(position.column, column, "\t" in gap.text)
        return gap.text

    def _has_own_column(self, rule: RuleGaps) -> bool:
        """Whether the rule's name is too long for the file's column of arrows, so its openers line up further right."""
        arrow = next((gap for gap in rule.gaps if gap.right.kind is Kind.ARROW), None)
        if not arrow or not arrow.role or arrow.is_broken:
            return False
        habit = self.habits[arrow.role][0]
        is_too_long = habit.anchor is Anchor.LINE_START and habit.offset < arrow.position.column
        bar_columns = (gap.end_column for gap in rule.gaps if gap.right.kind is Kind.BAR and gap.is_broken)
        return is_too_long and arrow.end_column in bar_columns

    def _gap(self, gap: Gap, role: Role | None, position: Position) -> str:
        habit = role and (
            self._followed(gap, role, position)
            or self._followed(gap, role, gap.position)
            or self._imposed(gap, role, position)
        )
        if not habit:
            return self._carried(gap, position)
        blanks = habit.blanks(gap, position, self.stops)
        if not habit.starts_line:
            return blanks
        if not gap.is_broken:
            following = LINE_END.search(self.text, gap.start)
            return (following[0] if following else newline_of(self.text)) + blanks
        return self._with_margin(gap, blanks, position)

    def _followed(self, gap: Gap, role: Role, position: Position) -> Habit | None:
        """The habit that the gap already follows, if it starts at `position`."""
        for habit in self.habits.get(role, ()):
            if habit.fits(gap, position, self.stops):
                return habit
        return None

    def _imposed(self, gap: Gap, role: Role, position: Position) -> Habit | None:
        """The habit to give a gap that follows none, or None if the gap is to stay as it is."""
        habits = self.habits.get(role, [])
        if not gap.may_rebreak:
            habits = [habit for habit in habits if habit.starts_line == gap.is_broken]
        if not habits or (gap.is_lined_up and not habits[0].starts_line and role == gap.role):
            return None
        return None if habits[0].is_overrun(gap, position) and not gap.is_broken else habits[0]

    def _carried(self, gap: Gap, position: Position) -> str:
        """The text of a gap that follows no habit, once what is before it has moved to `position`."""
        if position == gap.position or not gap.is_broken:
            return gap.text
        margin = margin_of(gap.last_line)
        distance = self._distance(self.stops.after(margin), gap.position, position) if margin else None
        return self._with_margin(gap, self._moved(margin, distance, position.margin), position)

    def _with_margin(self, gap: Gap, margin: str, position: Position) -> str:
        """A broken gap with a new margin on its last line. A comment stays with the element that it lined up with."""
        *lines, last = _LINE_MARGIN.finditer(gap.text)
        edits = [Edit(*last.span(), margin)]
        if lines:
            depth = self.stops.after(lines[0][0])
            if depth == self.stops.after(last[0]):
                distance, model = self.stops.after(margin) - depth if margin != last[0] else None, margin
            else:
                distance, model = self._distance(depth, gap.position, position) if depth else None, position.margin
            edits[:0] = [Edit(*line.span(), self._moved(line[0], distance, model)) for line in lines]
        return apply_edits(gap.text, edits)

    def _moved(self, margin: str, distance: int | None, model: str) -> str:
        """A margin that is wider by some distance. It has tabs if `model`, the margin that it moves with, has."""
        if distance is None:
            return margin
        tabs = "\t" in model or ("\t" in margin and not self.prefers_spaces)
        return self.stops.padding(0, max(self.stops.after(margin) + distance, 0), tabs)

    def _element(self, rule: RuleGaps, gap: Gap, new: Position) -> str:
        """An element of several lines, whose later lines keep their distance from what they were set against."""
        old = gap.position.at_element(gap, gap.text, self.stops)
        if old == new or gap.left is None:
            return gap.element
        margins = movable_margins(self.text, rule.base, gap.right, self.indentation_matters)
        depth = min((self.stops.after(self.text[start:end]) for start, end in margins), default=0)
        if depth >= old.column:
            distance = new.column - old.column if (new.column, new.margin) != (old.column, old.margin) else None
        else:
            distance = self._distance(depth, old, new) if rule.has_arrow else None
        origin = rule.base + gap.right.start
        moved = ((start, end, self._moved(self.text[start:end], distance, new.margin)) for start, end in margins)
        return apply_edits(gap.element, [Edit(start - origin, end - origin, margin) for start, end, margin in moved])

    def _distance(self, depth: int, old: Position, new: Position) -> int | None:
        """How far a line at some depth moves with its alternative, or None if it is not to be touched."""
        old_margin, new_margin = self.stops.after(old.margin), self.stops.after(new.margin)
        if depth == old.body:
            distance = new.body - old.body
        elif old_margin <= old.opener <= depth:
            distance = new.opener - old.opener
        elif old_margin <= depth:
            distance = new_margin - old_margin
        elif old.opener <= depth:
            distance = new.opener - old.opener
        else:
            return None
        return distance if distance or ("\t" in old.margin) != ("\t" in new.margin) else None
