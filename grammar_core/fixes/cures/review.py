"""Judges a draft that has removed conflicts: whether it may be offered, and what it changes besides."""

import re
from collections import Counter
from enum import IntEnum, auto
from itertools import islice
from typing import NamedTuple

from grammar_core.analysis.analysis import Verdict
from grammar_core.base.derived import derived
from grammar_core.base.edits import Edit, apply_edits
from grammar_core.base.lazy import lazy
from grammar_core.checks.check import Stage
from grammar_core.checks.conflict_groups import ConflictGroup
from grammar_core.costs.cost import is_accepted, lr_cost_of
from grammar_core.diagnostics.causes import LostSentence
from grammar_core.editing.draft import Draft
from grammar_core.editing.render import edits_of
from grammar_core.editing.terms import Refused
from grammar_core.fixes.cures.behaviour import Behaviour, Change
from grammar_core.fixes.cures.draft import CureDraft
from grammar_core.fixes.cures.finishing import finished, keep_lost_actions, leave_to_author
from grammar_core.fixes.cures.tally import Key, rulings_of
from grammar_core.fixes.engine.rejections import loses_input, may_lose
from grammar_core.model.codes import Severity
from grammar_core.project.document import Document

_MOST_CONTESTED = 5
_MOST_CONFIRMED = 3
_WORDS_TO_A_MOVE = 4


class Harm(IntEnum):
    NONE = auto()
    TREE = auto()
    """Every rewrite does this to a tool that builds a tree."""
    TIMING = auto()
    """Also a location that moves."""
    OTHER_VALUES = auto()
    LOST_ACTION = auto()
    UNPORTED_ACTION = auto()


class Cure(NamedTuple):
    draft: Draft
    edits: list[Edit]
    moves: tuple[str, ...]
    harm: Harm
    caution: str
    obstacle: str
    """Why the author must port an action, if that is so."""
    won: LostSentence | None
    """A sentence that the parser no longer loses."""
    leaves_conflicts: bool
    """Whether the file still has any, of whatever group."""
    reroutes: bool
    """Whether some sentence is parsed by other alternatives. It must then be proved that none is lost."""
    size: int
    """About how many words the author has to read in its diff."""


class Reviewer:
    def __init__(self, root: CureDraft, verdict: Verdict, group: ConflictGroup) -> None:
        self.root, self.document, self.verdict, self.group = root, root.document, verdict, group
        self.texts: set[str] = set()
        """The results that have been reviewed."""

    @lazy
    def _behaviour(self) -> Behaviour:
        return Behaviour(self.root, self.verdict.table)

    @lazy
    def _rulings(self) -> set[tuple[Key, int]]:
        return rulings_of(self.root, self.verdict.table)

    def cure_of(self, draft: CureDraft, verdict: Verdict) -> Cure | None:
        """None if precedence would decide otherwise, the generator would warn, or the parser would break."""
        document = self.document
        if rulings_of(draft, verdict.table) != self._rulings:
            return None
        try:
            written = finished(draft)
            obstacle, edits = leave_to_author(written), edits_of(written.copy())
        except Refused:
            return None
        if (text := apply_edits(document.text, edits)) in self.texts:
            return None
        self.texts.add(text)
        if not obstacle and _complaints(document.with_text(text)) - _complaints(document):
            return None
        rivals = (conflict.rival for conflict in islice(self.group.conflicts(), _MOST_CONTESTED))
        change = self._behaviour.compared_with(
            draft, verdict.table, [*self.group.productions[:_MOST_CONTESTED], *rivals]
        )
        if change.breaks:
            return None
        harm, caution = _harm(draft, change)
        if change.values and keep_lost_actions(written):
            harm, caution = Harm.LOST_ACTION, "an action no longer runs"
        if obstacle:
            harm, caution = Harm.UNPORTED_ACTION, "you must port an action"
        size = _words_changed(document.text, edits) + _WORDS_TO_A_MOVE * len(draft.moves) + draft.oddness
        reroutes = change.values and bool(draft.dropped)
        won, leaves_conflicts = self._won(verdict), bool(verdict.table.conflicted)
        return Cure(written, edits, draft.moves, harm, caution, obstacle, won, leaves_conflicts, reroutes, size)

    def _won(self, verdict: Verdict) -> LostSentence | None:
        limits = self.document.settings.limits
        lost = lr_cost_of(self.verdict, self.group, limits)
        return lost if isinstance(lost, LostSentence) and is_accepted(verdict, lost, limits) else None

    def chosen(self, cures: list[Cure]) -> list[Cure]:
        """The best cure, and another if that is as harmless or smaller. The slowest check is made only of these."""
        chosen: list[Cure] = []
        ranked = sorted(cures, key=lambda cure: (cure.harm, cure.size))
        wanted = (cure for cure in ranked if not chosen or (len(chosen) == 1 and _is_worth_a_choice(cure, chosen[0])))
        for cure in islice(wanted, _MOST_CONFIRMED):
            after = self.document.with_text(apply_edits(self.document.text, cure.edits))
            if chosen and cure.leaves_conflicts and may_lose(after):
                break  # a second choice is not worth the time
            loses = cure.leaves_conflicts and loses_input(self.document, after, keeps_rulings=True)
            if loses is False or (loses is None and not cure.reroutes):
                chosen.append(cure)
        return chosen


def _is_worth_a_choice(cure: Cure, best: Cure) -> bool:
    is_as_good = cure.harm <= best.harm and len(cure.moves) <= len(best.moves)
    return cure.moves != best.moves and (is_as_good or cure.size < best.size)


def _harm(draft: CureDraft, change: Change) -> tuple[Harm, str]:
    if draft.caution or change.values:
        return Harm.OTHER_VALUES, draft.caution or draft.risk or "other actions run for some input"
    if change.later:
        return Harm.TIMING, "an action runs later"
    if change.sooner:
        return Harm.TIMING, "an action runs before the next token is read"
    if change.locations or draft.moves_location:
        return Harm.TIMING, "a location may start or end elsewhere"
    return (Harm.TREE, "the tree changes") if draft.document.dialect.runner else (Harm.NONE, "")


@derived
def _complaints(document: Document) -> Counter[str]:
    found = document.diagnostics([Stage.NAMES])
    return Counter(problem.code for problem in found if problem.severity in (Severity.ERROR, Severity.WARNING))


def _words_changed(text: str, edits: list[Edit]) -> int:
    """Text that only moves is not counted, and a word that goes counts half."""
    old = Counter(re.findall(r"\w+", " ".join(text[edit.start : edit.end] for edit in edits)))
    new = Counter(re.findall(r"\w+", " ".join(edit.text for edit in edits)))
    return (new - old).total() + (old - new).total() // 2
