"""Learns a file's habits: for each role of a gap, the ways in which its author writes it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from grammar_core.navigation.formatting.columns import TabStops
from grammar_core.navigation.formatting.gaps import Gap, Position, Role, RuleGaps, Slot
from grammar_core.syntax.nodes import Kind

_QUORUM = 3
"""A way of writing that could be a slip counts as a habit once this many rules have it."""
_LEAST_SHARE = 0.15
"""The share of a role's gaps that makes a second habit."""
_MANY_GAPS = 15
_LEAST_SHARE_OF_MANY = 0.05
"""A smaller share is enough for a way of writing that is kept up over many gaps, even of one rule."""
_MOST_CANDIDATES = 12


class Anchor(IntEnum):
    """What a habit measures from. Of two that explain a file equally well, the earlier one is taken."""

    ARROW_END = auto()
    ARROW = auto()
    OPENER = auto()
    BODY = auto()
    NONE = auto()
    """The blanks are always the same."""
    SHARED_COLUMN = auto()
    LINE_START = auto()


class Habit(NamedTuple):
    starts_line: bool
    anchor: Anchor
    offset: int = 0
    tabs: bool = False
    text: str = ""

    def blanks(self, gap: Gap, position: Position, stops: TabStops) -> str:
        """The text that the habit gives a gap or, if the habit starts a line, the margin of that line."""
        if self.anchor is Anchor.NONE:
            return self.text
        column = _COLUMNS[self.anchor](gap, position) + self.offset
        if self.starts_line:
            return stops.padding(0, max(column, 0), self.tabs)
        if column <= position.column:
            return self.text
        return stops.padding(position.column, column, self.tabs)

    def is_overrun(self, gap: Gap, position: Position) -> bool:
        """Whether the habit pads to a column that the line has passed, or that the lines around do not have."""
        pads = self.anchor in (Anchor.SHARED_COLUMN, Anchor.LINE_START)
        return pads and _COLUMNS[self.anchor](gap, position) + self.offset <= position.column

    def fits(self, gap: Gap, position: Position, stops: TabStops) -> bool:
        return self.starts_line == gap.is_broken and self.blanks(gap, position, stops) == gap.last_line


_ONE_SPACE = Habit(False, Anchor.NONE, text=" ")
_NO_SPACE = Habit(False, Anchor.NONE)
_ANCHORS = {
    Slot.BEFORE_BAR: (Anchor.ARROW_END, Anchor.ARROW),
    Slot.BEFORE_TERMINATOR: (Anchor.OPENER,),
    Slot.BELOW: (Anchor.OPENER, Anchor.BODY),
}
_COLUMNS: dict[Anchor, Callable[[Gap, Position], int]] = {
    Anchor.ARROW_END: lambda gap, position: position.arrow_end,
    Anchor.ARROW: lambda gap, position: position.arrow,
    Anchor.OPENER: lambda gap, position: position.opener,
    Anchor.BODY: lambda gap, position: position.body,
    Anchor.SHARED_COLUMN: lambda gap, position: gap.shared_column,
    Anchor.LINE_START: lambda gap, position: 0,
}


class _Sample(NamedTuple):
    gap: Gap
    rule: RuleGaps
    weight: float
    """Each rule has one vote on a role, shared among its gaps, so that one long rule does not set the style."""


def habits_of(rules: list[RuleGaps], stops: TabStops) -> dict[Role, list[Habit]]:
    """The habits of each role, the commonest first. A role in which the file follows no style has none."""
    samples: dict[Role, list[_Sample]] = defaultdict(list)
    for rule in rules:
        counts = Counter(gap.role for gap in rule.gaps)
        for gap in rule.gaps:
            if gap.role:
                samples[gap.role].append(_Sample(gap, rule, 1 / counts[gap.role]))
    habits = {role: _learn(role.slot, samples[role], stops) for role in samples if role.slot is not Slot.BELOW}
    # A rule whose openers are about to move says nothing about the depth of actions, since its actions move too.
    settled = {rule for rule in rules if _has_settled_openers(rule, habits, stops)}
    for role in samples.keys() - habits.keys():
        habits[role] = _learn(role.slot, [sample for sample in samples[role] if sample.rule in settled], stops)
    return habits


def _has_settled_openers(rule: RuleGaps, habits: dict[Role, list[Habit]], stops: TabStops) -> bool:
    openers = [gap for gap in rule.gaps if gap.is_broken and gap.right.kind in (Kind.ARROW, Kind.BAR)]
    styled = ((gap, habits[gap.role]) for gap in openers if gap.role)
    strays = [gap for gap, usual in styled if not any(habit.fits(gap, gap.position, stops) for habit in usual)]
    return 2 * len(strays) <= len(openers)


def _learn(slot: Slot, samples: list[_Sample], stops: TabStops) -> list[Habit]:
    """Takes the habit that explains most, then the one that explains most of the rest, while that is no rarity."""
    habits: list[Habit] = []
    rest, most_votes = samples, 0.0
    while rest:
        options = [(habit, _explained(habit, rest, stops)) for habit in _candidates(slot, rest)]
        habit, explained = max(options, key=lambda option: (_votes(option[1]), len(option[1])))
        if not habits:
            most_votes = _votes(explained)
        elif not _is_second_habit(explained, samples, most_votes):
            break
        habits.append(habit)
        done = set(map(id, explained))
        rest = [sample for sample in rest if id(sample) not in done]
    strays = [sample for sample in rest if not sample.gap.is_lined_up]
    if _has_quorum(strays) and slot in (Slot.BESIDE, Slot.BEFORE_NAME) and len(strays) > _LEAST_SHARE * len(samples):
        return []
    return habits


def _explained(habit: Habit, samples: list[_Sample], stops: TabStops) -> list[_Sample]:
    return [sample for sample in samples if habit.fits(sample.gap, sample.gap.position, stops)]


def _is_second_habit(explained: list[_Sample], samples: list[_Sample], most_votes: float) -> bool:
    if _votes(explained) >= max(most_votes, 1):
        return True  # of two ways that are as common as each other, neither is the departure
    if len(explained) >= max(_MANY_GAPS, _LEAST_SHARE_OF_MANY * len(samples)):
        return True
    is_common = _votes(explained) >= _LEAST_SHARE * _votes(samples) or len(explained) >= _LEAST_SHARE * len(samples)
    return is_common and _has_quorum(explained)


def _votes(samples: list[_Sample]) -> float:
    return round(sum([sample.weight for sample in samples]), 6)


def _has_quorum(samples: list[_Sample]) -> bool:
    return len({sample.rule for sample in samples}) >= _QUORUM


def _candidates(slot: Slot, samples: list[_Sample]) -> list[Habit]:
    """The habits that could explain some samples, in the order of preference."""
    proposers: dict[Habit, list[_Sample]] = defaultdict(list)
    for sample in samples:
        for habit in _explanations(slot, sample.gap):
            proposers[habit].append(sample)
    credible = [habit for habit, backers in proposers.items() if _is_credible(slot, backers)]
    commonest = sorted(credible, key=lambda habit: -_votes(proposers[habit]))[:_MOST_CANDIDATES]
    plain = _NO_SPACE if slot is Slot.BEFORE_NAME else _ONE_SPACE
    # Equal padding after names of equal length is more likely a column than a fixed number of spaces.
    commonest.sort(key=lambda habit: (_is_fixed_padding(habit), habit.anchor.value))
    return [plain, *(habit for habit in commonest if habit != plain)]


def _is_fixed_padding(habit: Habit) -> bool:
    return not habit.starts_line and habit.text.startswith("  ")


def _is_credible(slot: Slot, backers: list[_Sample]) -> bool:
    return _has_quorum(backers) or any(_is_deliberate(slot, gap, rule) for gap, rule, _ in backers)


def _is_deliberate(slot: Slot, gap: Gap, rule: RuleGaps) -> bool:
    """Whether one gap is enough to show a habit. A few stray spaces that line up with nothing are not."""
    if gap.is_broken or gap.is_lined_up or slot in (Slot.BEFORE_NAME, Slot.BESIDE) or not gap.text.startswith("  "):
        return True
    edges = (gap.end_column, gap.end_column + len(gap.element) - 1)
    return slot is not Slot.BETWEEN_TERMS and any(other is not gap and other.end_column in edges for other in rule.gaps)


def _explanations(slot: Slot, gap: Gap) -> Iterator[Habit]:
    blanks = gap.last_line
    tabs = "\t" in blanks
    yield Habit(gap.is_broken, Anchor.NONE, text=blanks)
    if gap.is_broken:
        for anchor in _ANCHORS.get(slot, ()):
            offset = gap.end_column - _COLUMNS[anchor](gap, gap.position)
            if slot is Slot.BELOW or _is_under_opener(anchor, offset):
                yield Habit(True, anchor, offset, tabs)
    elif blanks not in ("", " ") and slot in (Slot.BEFORE_ARROW, Slot.AFTER_ARROW, Slot.BESIDE):
        for overflow in ("", " ") if slot is Slot.BEFORE_ARROW else (" ", "\t") if tabs else (" ",):
            yield Habit(False, Anchor.LINE_START, gap.end_column, tabs, overflow)
            if gap.end_column == gap.shared_column:
                yield Habit(False, Anchor.SHARED_COLUMN, 0, tabs, overflow)


def _is_under_opener(anchor: Anchor, offset: int) -> bool:
    """Any other distance from an arrow, whose column depends on the length of a name, is an accident."""
    return offset == -1 if anchor is Anchor.ARROW_END else offset in (0, 1)
