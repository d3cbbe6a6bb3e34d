"""The search for the smallest rewrites that remove a group of conflicts and add none."""

import re
from collections import Counter
from collections.abc import Iterator
from enum import IntEnum, auto
from itertools import islice
from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.base.best_first import BestFirst
from grammar_core.base.budget import LimitExceeded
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
from grammar_core.fixes.cures.candidates import moves_for
from grammar_core.fixes.cures.draft import CureDraft
from grammar_core.fixes.cures.finishing import finished, keep_lost_actions, leave_to_author
from grammar_core.fixes.cures.substitution import NotApplicable
from grammar_core.fixes.cures.tally import Tally, keys_of, rulings_of, tally_of
from grammar_core.fixes.engine.rejections import loses_input
from grammar_core.model.codes import Severity
from grammar_core.project.document import Document

MOST_MOVES = 3
_TRIALS_AFTER_A_CURE = 2
"""How many more drafts are tried once one cures the group and changes nothing else. Sizes are only estimated."""
_DRAFTING_TO_A_TRIAL = 100
"""The alternatives of changed rules that moves may go through, for each parser that may be built."""
_MOST_LEFT = 0.75
"""If nothing cures a group, a rewrite is still offered that leaves no more than this share of its conflicts."""
_PROOF_STEPS_TO_A_TRIAL, _FEWEST_PROOFS = 10_000, 15
_TRIALS_TO_A_CHECK = 8
_MOST_REDUCTIONS = 5
_MOST_PAIRS_LOOKED_AT = 200
_CHARACTERS_TO_A_WORD = 8
_WORDS_TO_A_MOVE = 4
_LARGEST = 1200
"""Nobody would merge a cure of more words than this."""


class Harm(IntEnum):
    NONE = auto()
    TIMING = auto()
    """Also a location that moves, and a tree of another shape."""
    OTHER_VALUES = auto()
    LOST_ACTION = auto()
    UNPORTED_ACTION = auto()


class Cure(NamedTuple):
    draft: Draft
    moves: tuple[str, ...]
    caution: str
    harm: Harm
    obstacle: str
    """Why the author must port an action, if that is so."""
    won: LostSentence | None
    """A sentence that the parser no longer loses."""
    left: int
    """How many conflicts of the group remain."""
    size: int
    """About how many words the author has to read in its diff."""


class _Untried(NamedTuple):
    draft: CureDraft
    parent: Analysis


class _Tried(NamedTuple):
    """A draft whose parser has been built."""

    draft: CureDraft
    analysis: Analysis
    verdict: Verdict
    tally: Tally
    left: int
    """How many of its conflicts are the group's, or new."""


def search(document: Document, verdict: Verdict, group: ConflictGroup, trials: int) -> list[Cure]:
    """The best come first. It builds the parsers of at most `trials` drafts."""
    return _Search(document, verdict, group, trials).run()


class _Search:
    def __init__(self, document: Document, verdict: Verdict, group: ConflictGroup, trials: int) -> None:
        self.document, self.verdict, self.group = document, verdict, group
        self.root = CureDraft(document, max(trials, _FEWEST_PROOFS) * _PROOF_STEPS_TO_A_TRIAL)
        self.before = tally_of(self.root, verdict.table)
        self.others = self.before - tally_of(self.root, verdict.table, group)
        self.open = BestFirst[tuple[int, int, int], _Untried | _Tried]()
        """Each single move comes first. After them come the drafts whose parent has the fewest conflicts left."""
        self.seen: set[object] = set()
        self.cures: list[Cure] = []
        self.risks: dict[str, int] = {}
        """The risks that have come true, each with the fewest moves that took it."""
        self.partial: list[_Tried] = []
        self.trials_left, self.checks_left = trials, max(trials // _TRIALS_TO_A_CHECK, 2)
        self.drafting_left = trials * _DRAFTING_TO_A_TRIAL

    def run(self) -> list[Cure]:
        self._expand(_Tried(self.root, self.document.analysis, self.verdict, self.before, 0))
        for _, node in self.open.take():
            if self.trials_left <= 0 or self.checks_left <= 0:
                break
            if isinstance(node, _Untried):
                self._try(node)
            elif all(cure.caution for cure in self.cures):
                self._expand(node)
        cures = self.cures or [cure for node in self.partial if (cure := self._checked(node))]
        return sorted(cures, key=lambda cure: (cure.left, cure.harm, cure.size))

    def _try(self, untried: _Untried) -> None:
        self.trials_left -= 1
        draft, method = untried.draft, self.verdict.method
        analysis = Analysis(draft.grammar(), (method,), untried.parent.limits, untried.parent)
        try:
            verdict = analysis.lr(method)
        except LimitExceeded:
            return
        tally = tally_of(draft, verdict.table)
        node = _Tried(draft, analysis, verdict, tally, (tally - self.others).total())
        if not node.left:
            is_detour = draft.risk and self.risks.get(draft.risk, MOST_MOVES) < len(draft.moves)
            if not is_detour and (cure := self._checked(node)):
                self.cures.append(cure)
                self.risks.setdefault(draft.risk if cure.caution else "", len(draft.moves))
                self.trials_left = min(self.trials_left, self.trials_left if cure.caution else _TRIALS_AFTER_A_CURE)
            return
        if tally < self.before and node.left <= _MOST_LEFT * (self.before - self.others).total() and not draft.risk:
            self.partial = sorted([*self.partial, node], key=lambda found: (found.left, _size(found.draft)))[:2]
        if len(draft.moves) < MOST_MOVES:
            self.open.add((node.left, len(draft.moves) + 1, _size(draft)), node)

    def _expand(self, node: _Tried) -> None:
        draft = node.draft
        conflicts = list(islice(self._at_fault(draft, node.verdict, node.tally), _MOST_REDUCTIONS))
        for conflict in conflicts[: 1 if draft.moves else 2]:
            companions = [other for other in conflicts if other is not conflict]
            for move in moves_for(draft, node.verdict.table, conflict, companions):
                if self.drafting_left <= 0:
                    return
                child = draft.copy()
                try:
                    child.moves += (move(child),)
                except (NotApplicable, Refused):
                    continue
                finally:
                    self.drafting_left -= sum(map(len, child.changed.values()))
                shape = frozenset((name, *(way.lowered for way in ways)) for name, ways in child.changed.items())
                if shape not in self.seen and (size := _size(child)) <= _LARGEST:
                    self.seen.add(shape)
                    self.open.add((node.left, len(child.moves), size), _Untried(child, node.analysis))

    def _at_fault(self, draft: CureDraft, verdict: Verdict, tally: Tally) -> Iterator[Conflict]:
        """One conflict for each reduction that is still to be cured, those that a move has added first."""
        conflicts, table, done = verdict.conflicts, verdict.table, set()
        for wanted in (tally - self.before, tally - self.others):
            for production in conflicts.productions if wanted else ():
                for pairs in (conflicts.shift_reduce(production), conflicts.reduce_reduce(production)):
                    for conflict in islice(pairs, _MOST_PAIRS_LOOKED_AT) if production not in done else ():
                        if any(key in wanted for key in keys_of(draft, table, production, conflict.tokens)):
                            done.add(production)
                            yield conflict
                            break

    @lazy
    def _behaviour(self) -> Behaviour:
        return Behaviour(self.root, self.verdict.table)

    @lazy
    def _rulings(self) -> set[object]:
        return {*rulings_of(self.root, self.verdict.table)}

    def _checked(self, node: _Tried) -> Cure | None:
        """None if the generator would have more to say, or the parser would reject a sentence that it accepts."""
        draft, verdict, left = node.draft, node.verdict, node.left
        if rulings_of(draft, verdict.table) != self._rulings:
            return None
        try:
            written = finished(draft)
            obstacle, edits = leave_to_author(written), edits_of(written.copy())
        except Refused:
            return None
        text = apply_edits(self.document.text, edits)
        if text in self.seen:
            return None
        self.seen.add(text)
        self.checks_left -= 1
        after = self.document.with_text(text)
        if not obstacle and _complaints(after) - _complaints(self.document):
            return None
        rivals = (conflict.rival for conflict in islice(self.group.conflicts(), _MOST_REDUCTIONS))
        contested = [*self.group.productions[:_MOST_REDUCTIONS], *rivals]
        change = self._behaviour.compared_with(draft, verdict.table, contested)
        if (
            change.breaks
            or (change.values and left)
            or (verdict.table.conflicted and loses_input(self.document, after, True))
        ):
            return None
        drops_action = change.values and keep_lost_actions(written)
        harm, caution = self._harm(draft, change)
        if obstacle:
            harm, caution = Harm.UNPORTED_ACTION, "you must port an action"
        elif drops_action:
            harm, caution = Harm.LOST_ACTION, "an action no longer runs"
        size = _words_changed(self.document.text, edits) + _WORDS_TO_A_MOVE * len(draft.moves) + draft.oddness
        limits = self.document.settings.limits
        lost = lr_cost_of(self.verdict, self.group, limits)
        won = lost if isinstance(lost, LostSentence) and is_accepted(verdict, lost, limits) else None
        return Cure(written, draft.moves, caution, harm, obstacle, won, left, size)

    def _harm(self, draft: CureDraft, change: Change) -> tuple[Harm, str]:
        if draft.caution or change.values:
            return Harm.OTHER_VALUES, draft.caution or draft.risk or "other actions run for some input"
        if change.later:
            return Harm.TIMING, "an action runs later"
        if change.sooner:
            return Harm.TIMING, "an action runs before the next token is read"
        if change.locations or draft.moves_location:
            return Harm.TIMING, "a location may start or end elsewhere"
        return (Harm.TIMING, "the tree changes") if self.document.dialect.runner else (Harm.NONE, "")


@derived
def _complaints(document: Document) -> Counter[str]:
    found = document.diagnostics([Stage.NAMES])
    return Counter(problem.code for problem in found if problem.severity in (Severity.ERROR, Severity.WARNING))


def _words_changed(text: str, edits: list[Edit]) -> int:
    """Text that only moves is not counted, and a word that goes counts half."""
    old = Counter(re.findall(r"\w+", " ".join(text[edit.start : edit.end] for edit in edits)))
    new = Counter(re.findall(r"\w+", " ".join(edit.text for edit in edits)))
    return (new - old).total() + (old - new).total() // 2


def _size(draft: CureDraft) -> int:
    """An estimate of the text that a draft adds. An alternative that is only copied may turn out to have moved."""
    size = 2 * len(draft.new) + draft.oddness
    for name, alternatives in draft.changed.items():
        for alternative in alternatives:
            if alternative.text is None or name in draft.new:
                code = sum(len(action.fingerprint) for action in alternative.actions) // _CHARACTERS_TO_A_WORD
                size += alternative.size + code if alternative.text is None else 1
    return size
