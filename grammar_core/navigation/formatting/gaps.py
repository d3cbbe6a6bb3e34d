"""The gaps between the elements of a rule, and the role that each gap has in its layout.

An element is the rule's name, a term, an action or a mark of punctuation. An opener is an arrow or a bar.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from itertools import pairwise
from typing import NamedTuple

from grammar_core.base.lines import LINE_END, indentation, line_start
from grammar_core.navigation.formatting.columns import TabStops, has_break, last_line, margin_of
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Block, Tree

PUNCTUATION = (Kind.ARROW, Kind.BAR, Kind.TERMINATOR)
_EMPTY_COMMENT = re.compile(r"\s*+(/\*[^\r\n]*?\*/)")
_BESIDE = (Kind.ACTION, Kind.TITLE, Kind.MODIFIER)
_NO_TERMS = (*PUNCTUATION, *_BESIDE)


class Slot(IntEnum):
    """Where in a rule a gap is. A slot is an integer, since it is hashed for every gap."""

    BEFORE_NAME = auto()
    BEFORE_ARROW = auto()
    AFTER_ARROW = auto()
    BEFORE_BAR = auto()
    AFTER_BAR = auto()
    BEFORE_TERMINATOR = auto()
    BETWEEN_TERMS = auto()
    BESIDE = auto()
    """Before an action, a label or a modifier on its alternative's line."""
    BELOW = auto()
    """Before an action that starts a line."""


class Role(NamedTuple):
    """Gaps with one role are expected to look alike."""

    slot: Slot
    variant: tuple[object, ...] = ()


class ArrowPlace(Enum):
    STARTS_LINE = auto()
    WITHIN_LINE = auto()
    ENDS_LINE = auto()


class Position(NamedTuple):
    """Where a gap starts, and the columns before it that the next element may be set against."""

    column: int = 0
    margin: str = ""
    arrow: int = 0
    arrow_end: int = 0
    arrow_place: ArrowPlace = ArrowPlace.WITHIN_LINE
    opener: int = 0
    """The column of the arrow or bar that opens the alternative, or of its first element if that starts a line."""
    opener_starts_line: bool = False
    body: int = 0
    """The column of the alternative's first element."""

    def at_element(self, gap: "Gap", blanks: str, stops: TabStops) -> "Position":
        """The position where the element after `gap` starts, if the gap is written as `blanks`."""
        column, is_broken = stops.after(blanks, self.column), has_break(blanks)
        _, margin, arrow, arrow_end, place, opener, opener_starts_line, body = self
        if is_broken:
            margin = margin_of(last_line(blanks))
            if gap.left is Kind.ARROW and place is ArrowPlace.WITHIN_LINE and gap.right.kind not in PUNCTUATION:
                place = ArrowPlace.ENDS_LINE
        if gap.right.kind is Kind.ARROW:
            arrow, arrow_end = column, column + len(gap.element)
            place = ArrowPlace.STARTS_LINE if is_broken else ArrowPlace.WITHIN_LINE
        if gap.right.kind in PUNCTUATION:
            opener_starts_line = is_broken
            if is_broken or gap.right.kind is Kind.ARROW:
                opener, body = column, column + len(gap.element) + 1
        elif gap.left in PUNCTUATION and gap.right.kind is not Kind.ACTION:
            if is_broken and not opener_starts_line:
                opener = body = column
            elif opener_starts_line or gap.left is Kind.ARROW:
                body = column
        return Position(column, margin, arrow, arrow_end, place, opener, opener_starts_line, body)

    def past(self, element: str, stops: TabStops) -> "Position":
        margin = margin_of(last_line(element)) if has_break(element) else self.margin
        return Position(stops.after(element, self.column), margin, *self[2:])


@dataclass(slots=True)
class Gap:
    """What lies between two elements of a rule, comments included, together with the element after it."""

    start: int
    text: str
    left: Kind | None
    right: Node
    element: str
    position: Position
    end_column: int = 0
    role: Role | None = None
    may_rebreak: bool = False
    """Whether a line break may be put in or taken out."""
    shared_column: int = 0
    """The column in which most gaps like it end, in the lines around it."""
    is_lined_up: bool = False
    """Whether it was padded to end in one column with a gap like it."""
    is_broken: bool = field(init=False)
    last_line: str = field(init=False)

    def __post_init__(self) -> None:
        self.is_broken = has_break(self.text)
        self.last_line = last_line(self.text) if self.is_broken else self.text


class RuleGaps:
    """The gaps of one rule. The first is the margin before its name."""

    def __init__(self, text: str, base: int, block: Block, stops: TabStops) -> None:
        node = block.node
        self.base, self.block, self.node = base, block, node
        self.stops, self.line_before = stops, _line_before(text, base, block)
        self.has_arrow = node.first(Kind.ARROW) is not None
        margin = indentation(text, base + node.start)
        end = base + node.start - len(margin or "")
        self.starts_line = margin is not None
        self.gaps: list[Gap] = []
        position = Position(margin=margin or "")
        if margin is None:
            before = self.line_before.lstrip("\ufeff")
            position = Position(stops.after(before), margin_of(before))
        left = None
        for element in _elements(block):
            written = block.text[element.start : element.end]
            gap = Gap(end, text[end : base + element.start], left, element, written, position)
            position = position.at_element(gap, gap.text, stops)
            gap.end_column = position.column
            position = position.past(gap.element, stops)
            self.gaps.append(gap)
            end, left = base + element.end, element.kind
        self.end = end
        self.is_tall = any(gap.is_broken for gap in self.gaps)
        for index, gap in enumerate(self.gaps):
            gap.role = self.role(index, gap.position)
            gap.may_rebreak = self._may_rebreak(index)

    def move_to(self, base: int) -> None:
        """Moves the rule to its place in a later text, and forgets how it lined up with its neighbours."""
        distance = base - self.base
        self.base, self.end = base, self.end + distance
        for gap in self.gaps:
            gap.start, gap.shared_column, gap.is_lined_up = gap.start + distance, 0, False

    def role(self, index: int, position: Position) -> Role | None:
        """The role of a gap once what is before it stands at `position`. A gap without one has no style."""
        gap = self.gaps[index]
        left, right, kind = gap.left, gap.right.kind, self.node.kind
        if not self.has_arrow:
            is_last = 0 < index == len(self.gaps) - 1 and (right is not Kind.PATTERN or left is Kind.HEAD)
            if not is_last or not gap.text or gap.is_broken:
                return None
            return Role(Slot.BESIDE, (left is Kind.HEAD, has_break(gap.element)))
        if left is None:
            return Role(Slot.BEFORE_NAME, (kind,)) if self.starts_line else None
        if gap.last_line.strip(" \t") or (left in PUNCTUATION and right in PUNCTUATION and not gap.is_broken):
            return None
        if right is Kind.ARROW:
            return Role(Slot.BEFORE_ARROW, (kind, self.is_tall, has_break(self.gaps[0].element)))
        if right is Kind.TERMINATOR:
            return Role(Slot.BEFORE_TERMINATOR, (kind, self.is_tall))
        if right is Kind.BAR:
            return Role(Slot.BEFORE_BAR, (position.arrow_place,) if self._is_at_break(index) else (kind, gap.element))
        if right in (Kind.ACTION, Kind.MID_RULE) and gap.is_broken:
            return Role(Slot.BELOW)
        if right in _BESIDE:
            return None if gap.is_broken else Role(Slot.BESIDE, (right, left in PUNCTUATION, has_break(gap.element)))
        if left is Kind.ARROW:
            return Role(Slot.AFTER_ARROW, (kind, self.is_tall, position.opener_starts_line))
        if left is Kind.BAR:
            if not self._is_at_break(index - 1):
                return Role(Slot.AFTER_BAR, (kind, self.gaps[index - 1].element))
            return Role(Slot.AFTER_BAR, (position.opener_starts_line, gap.is_broken and self.gaps[index - 1].is_broken))
        if gap.is_broken or (not gap.text and right is not Kind.OPERATOR and left is not Kind.OPERATOR):
            return None  # `<=` may be two terms that are meant to read as one
        return Role(Slot.BETWEEN_TERMS, (_sort_of(self.gaps[index - 1]), _sort_of(gap)))

    def _is_at_break(self, index: int) -> bool:
        """Whether the element after a gap starts or ends a line."""
        after = self._before_next_term(index)
        return self.gaps[index].is_broken or (after is not None and after.is_broken)

    def _before_next_term(self, index: int) -> Gap | None:
        """The gap after this one, if a term follows that."""
        return next((gap for gap in self.gaps[index + 1 : index + 2] if gap.right.kind not in _NO_TERMS), None)

    def _may_rebreak(self, index: int) -> bool:
        gap = self.gaps[index]
        if not self.is_tall or not _is_plain(gap):
            return False
        if gap.left is Kind.BAR and self.gaps[index - 1].may_rebreak:
            return True
        if gap.right.kind is Kind.BAR:
            # A bar goes from the end of one line to the start of the next, or back, only between two plain terms.
            after = None if gap.left in PUNCTUATION else self._before_next_term(index)
            return after is not None and _is_plain(after) and after.is_broken != gap.is_broken
        if gap.left in PUNCTUATION:
            return gap.left is Kind.ARROW and gap.right.kind not in (*_NO_TERMS, Kind.MID_RULE)
        return gap.right.kind in PUNCTUATION


def _line_before(text: str, base: int, block: Block) -> str:
    """All that a rule's gaps depend on outside its block."""
    start = base + block.node.start
    margin = indentation(text, start)
    return text[line_start(text, start) : start] if margin is None else margin


def _sort_of(gap: Gap) -> str:
    """Tells apart the terms that authors space in a way of their own, such as the commas of ISO EBNF."""
    if gap.right.kind is Kind.OPERATOR:
        return gap.element
    return "{" if gap.right.kind is Kind.MID_RULE else ""


def _is_plain(gap: Gap) -> bool:
    """Whether the gap has no comment and no empty line."""
    return not gap.text.strip(" \t\r\n") and len(LINE_END.findall(gap.text)) <= 1


def _elements(block: Block) -> Iterator[Node]:
    """A rule's punctuation and the terms of its alternatives. A comment such as `/* empty */` is an element too."""
    elements: list[Node] = []
    for child in block.node.children:
        elements += child.children if child.kind is Kind.ALTERNATIVE else [child]
    for element, following in zip(elements, [*elements[1:], None], strict=True):
        yield element
        if element.kind in (Kind.ARROW, Kind.BAR) and following and following.kind in (*PUNCTUATION, Kind.ACTION):
            found = _EMPTY_COMMENT.match(block.text, element.end, following.start)
            if found and (element.kind is Kind.ARROW or not has_break(found[0])):
                yield Node(Kind.EMPTY, *found.span(1))


def _rules(tree: Tree, stops: TabStops, earlier: Iterable[RuleGaps]) -> Iterator[RuleGaps]:
    spare = {rule.block: rule for rule in earlier if rule.stops == stops}
    for base, block in tree.placed():
        if block.node.kind in (Kind.RULE, Kind.TOKEN_RULE):
            rule = spare.pop(block, None)
            if rule and rule.line_before == _line_before(tree.text, base, block):
                rule.move_to(base)
                yield rule
            else:
                yield RuleGaps(tree.text, base, block, stops)


def rules_of(tree: Tree, stops: TabStops, earlier: Iterable[RuleGaps] = ()) -> list[RuleGaps]:
    """The gaps of every rule. Rules that are unchanged since an `earlier` version of the text are reused."""
    runs: list[list[RuleGaps]] = []
    for rule in _rules(tree, stops, earlier):
        if not runs or not _continues(tree.text, runs[-1][-1], rule):
            runs.append([])
        runs[-1].append(rule)
    for run in runs:
        _find_shared_columns(run)
    rules = [rule for run in runs for rule in run]
    slots = _by_slot(rules)
    _find_padded_neighbours(slots[Slot.BESIDE])
    _find_overflows(slots[Slot.BEFORE_ARROW])
    _find_overflows(slots[Slot.AFTER_ARROW])
    return rules


def _by_slot(rules: list[RuleGaps]) -> dict[Slot, list[Gap]]:
    slots: dict[Slot, list[Gap]] = defaultdict(list)
    for rule in rules:
        for gap in rule.gaps[1:]:
            if gap.role:
                slots[gap.role.slot].append(gap)
            elif gap.right.kind in _BESIDE and not gap.is_broken:
                slots[Slot.BESIDE].append(gap)  # an action after a comment can still be what others line up with
    return slots


def _find_padded_neighbours(gaps: list[Gap]) -> None:
    """Actions are often lined up across empty lines."""
    for one, other in pairwise(gaps):
        if one.end_column == other.end_column and " " not in (one.text, other.text):
            one.is_lined_up = other.is_lined_up = True


def _find_overflows(gaps: list[Gap]) -> None:
    """After a name that is too long for the file's column, authors take up that column on the next line."""
    for column, _ in Counter(gap.end_column for gap in gaps if not gap.is_broken).most_common(1):
        for gap in gaps:
            if gap.is_broken and gap.end_column == column <= gap.position.column:
                gap.is_lined_up = True


def _continues(text: str, previous: RuleGaps, rule: RuleGaps) -> bool:
    """Whether no empty line separates two rules."""
    return all(line.strip() for line in LINE_END.split(text[previous.end : rule.gaps[0].start])[1:-1])


def _find_shared_columns(run: list[RuleGaps]) -> None:
    """Gaps that start in different columns and end in the same one were lined up on purpose."""
    for members in _by_slot(run).values():
        gaps = [gap for gap in members if not gap.is_broken]
        columns: dict[int, list[Gap]] = defaultdict(list)
        for gap in gaps:
            columns[gap.end_column].append(gap)
        shared = {end: ending for end, ending in columns.items() if len({gap.position.column for gap in ending}) > 1}
        commonest = max(shared, key=lambda end: len(shared[end]), default=0)
        for gap in gaps:
            gap.shared_column, gap.is_lined_up = commonest, gap.end_column in shared
