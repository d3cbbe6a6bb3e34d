"""Finds out whether a rewrite for a conflict would cost the parser a sentence that it accepts now."""

from grammar_core.checks.conflict_groups import groups_of
from grammar_core.costs.cost import lr_cost_of
from grammar_core.diagnostics.causes import LostSentence
from grammar_core.project.document import Document

_MOST_GROUPS_ASKED = 8


def loses_input(before: Document, after: Document, keeps_rulings: bool) -> bool | None:
    """None if that stays open.

    The rules must have the same sentences. `keeps_rulings` says that precedence decides as it did.
    """
    if keeps_rulings and not may_lose(after):
        return False
    from grammar_core.comparison.rejections import rejects_more  # it is slow to import, and seldom needed

    return rejects_more(before, after)


def may_lose(document: Document) -> bool:
    """A sentence whose parse has changed may now run into a conflict that remains."""
    for verdict in document.analysis.verdicts:
        groups = groups_of(verdict).all
        costs = (lr_cost_of(verdict, group, document.analysis.limits) for group in groups)
        if len(groups) > _MOST_GROUPS_ASKED or any(isinstance(cost, LostSentence) for cost in costs):
            return True
    return False
