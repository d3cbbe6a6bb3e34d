"""The search for the smallest rewrites that remove a group of conflicts and add none."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.base.best_first import BestFirst
from grammar_core.base.budget import LimitExceeded
from grammar_core.checks.conflict_groups import ConflictGroup
from grammar_core.editing.terms import Refused
from grammar_core.fixes.cures.candidates import moves_for
from grammar_core.fixes.cures.draft import CureDraft
from grammar_core.fixes.cures.review import Cure, Harm, Reviewer
from grammar_core.fixes.cures.substitution import NotApplicable
from grammar_core.fixes.cures.tally import Tally, keys_of, tally_of
from grammar_core.project.document import Document

_MOST_MOVES = 3
_TRIALS_AFTER_A_CURE = 2
"""How many more drafts are tried once one cures the group and changes nothing else. Sizes are only estimated."""
_DRAFTING_TO_A_TRIAL = 100
"""The alternatives of changed rules that moves may go through, for each parser that may be built."""
_MOST_LEFT = 0.75
"""If nothing cures a group, a rewrite is still offered that leaves no more than this share of its conflicts."""
_PROOF_STEPS_TO_A_TRIAL, _FEWEST_PROOFS = 10_000, 15
_TRIALS_TO_A_REVIEW = 8
_MOST_REDUCTIONS = 5
_MOST_PAIRS_LOOKED_AT = 200
_CHARACTERS_TO_A_WORD = 8
_LARGEST = 1200
"""Nobody would merge a cure of more words than this."""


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
    """At most two cures, the best first. It builds the parsers of at most `trials` drafts."""
    return _Search(document, verdict, group, trials).run()


class _Search:
    def __init__(self, document: Document, verdict: Verdict, group: ConflictGroup, trials: int) -> None:
        self.document, self.verdict = document, verdict
        self.root = CureDraft(document, max(trials, _FEWEST_PROOFS) * _PROOF_STEPS_TO_A_TRIAL)
        self.reviewer = Reviewer(self.root, verdict, group)
        self.before = tally_of(self.root, verdict.table)
        self.others = self.before - tally_of(self.root, verdict.table, group)
        self.open = BestFirst[tuple[int, int, int], _Untried | _Tried]()
        """Each single move comes first. After them come the drafts whose parent has the fewest conflicts left."""
        self.seen: set[object] = set()
        self.cures: list[Cure] = []
        self.risks: dict[str, int] = {}
        """The risks that have come true, each with the fewest moves that took it."""
        self.clean_size: int | None = None
        """The estimated size of the first cure that changes nothing else."""
        self.partial: list[_Tried] = []
        self.trials_left, self.most_reviews = trials, max(trials // _TRIALS_TO_A_REVIEW, 2)
        self.drafting_left = trials * _DRAFTING_TO_A_TRIAL

    def run(self) -> list[Cure]:
        self._expand(_Tried(self.root, self.document.analysis, self.verdict, self.before, 0))
        for _, node in self.open.take():
            if self.trials_left <= 0 or len(self.reviewer.texts) >= self.most_reviews:
                break
            if isinstance(node, _Untried):
                self._try(node)
            elif all(cure.harm > Harm.TREE for cure in self.cures):
                self._expand(node)
        if self.cures:
            return self.reviewer.chosen(self.cures)
        partial = (self.reviewer.cure_of(node.draft, node.verdict) for node in self.partial)
        return self.reviewer.chosen([*islice((cure for cure in partial if cure and cure.harm <= Harm.TIMING), 1)])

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
            is_detour = draft.risk and self.risks.get(draft.risk, _MOST_MOVES) < len(draft.moves)
            is_larger = self.clean_size is not None and _size(draft) > 2 * self.clean_size
            if not (is_detour or (is_larger and not draft.risk)) and (cure := self.reviewer.cure_of(draft, verdict)):
                self.cures.append(cure)
                if cure.harm <= Harm.TREE:
                    self.clean_size = self.clean_size or _size(draft) + 1
                    self.trials_left = min(self.trials_left, _TRIALS_AFTER_A_CURE)
                else:
                    self.risks.setdefault(draft.risk, len(draft.moves))
            return
        if tally < self.before and node.left <= _MOST_LEFT * (self.before - self.others).total() and not draft.risk:
            self.partial = sorted([*self.partial, node], key=lambda found: (found.left, _size(found.draft)))[:2]
        if len(draft.moves) < _MOST_MOVES:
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


def _size(draft: CureDraft) -> int:
    """An estimate of the text that a draft adds. An alternative that is only copied may turn out to have moved."""
    size = 2 * len(draft.new) + draft.oddness
    for name, alternatives in draft.changed.items():
        for alternative in alternatives:
            if alternative.text is None or name in draft.new:
                code = sum(len(action.fingerprint) for action in alternative.actions) // _CHARACTERS_TO_A_WORD
                size += alternative.size + code if alternative.text is None else 1
    return size
