"""A short comparison that asks only whether the new parser rejects a sentence that the old one accepts."""

from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.alignment import aligned
from grammar_core.comparison.blame import Blame
from grammar_core.comparison.changes import Changes
from grammar_core.comparison.evidence import Evidence
from grammar_core.comparison.proofs.parser_proofs import ParserProofs
from grammar_core.comparison.regrouping import Grouping
from grammar_core.comparison.results import DifferenceKind
from grammar_core.comparison.search import Search
from grammar_core.comparison.versions import GrammarVersion
from grammar_core.project.document import Document

_SHARE_OF_A_DIFF = 16
_ROUNDS_OF_SAMPLES = 200


def rejects_more(old: Document, new: Document) -> bool | None:
    """True if such a sentence was found and run, and False if it is proved that there is none.

    The two must have the same start symbols and tokens.
    """
    budget = StepBudget(new.settings.limits.diff_steps // _SHARE_OF_A_DIFF)
    old_cfg, new_cfg = aligned(old.grammar, new.grammar)
    before = GrammarVersion(old, old_cfg, budget, False)
    after = GrammarVersion(new, new_cfg, budget, False, before)
    if not (before.table_parser and after.table_parser):
        return False
    changes = Changes(before, after), Changes(after, before)
    evidence = Evidence(before, after, Blame(*changes, set()), Grouping(*changes))
    search = Search(*changes, evidence)
    proofs = ParserProofs(search)
    proofs.attempt(0.5, kinds=(DifferenceKind.LOST,))
    if DifferenceKind.LOST in proofs.ruled_out:
        return False
    if DifferenceKind.LOST not in evidence.kinds:
        with budget.share(0.7):
            search.sample(_ROUNDS_OF_SAMPLES)
        with budget.share(1):
            search.enumerate()
    return DifferenceKind.LOST in evidence.kinds or None
