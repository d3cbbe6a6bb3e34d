"""What a conflict costs, as text and as JSON."""

from typing import Any, NamedTuple

from gramlens.views.as_text import text_lines
from gramlens.views.plain import without_markup
from grammar_core.costs.cost import Cost, NoLoss, cost_at
from grammar_core.diagnostics.causes import LostSentence
from grammar_core.model.sites import ConflictId
from grammar_core.project.document import Document

_JSON_NAMES = {
    NoLoss.PROVED: "tree-proved",
    NoLoss.SEARCHED: "tree-searched",
    NoLoss.GENERALISED: "glr",
    NoLoss.UNSEARCHED: "not-searched",
}


class ShownCost(NamedTuple):
    cost: Cost
    text: str | None
    """A text that the scanner turns into the lost sentence."""


def shown_cost(document: Document, pair: ConflictId) -> ShownCost | None:
    cost = cost_at(document.analysis, pair)
    if isinstance(cost, LostSentence) and document.scanner:
        from grammar_core.project.token_texts import text_of_lost  # a grammar without a scanner starts sooner

        return ShownCost(cost, text_of_lost(document, cost, pair.method))
    return cost and ShownCost(cost, None)


def cost_lines(shown: ShownCost | None) -> list[str]:
    return [without_markup(shown.cost.message), *text_lines(shown.text)] if shown else []


def cost_json(shown: ShownCost | None) -> dict[str, Any]:
    cost, text = shown or (None, None)
    if isinstance(cost, LostSentence):
        return {"cost": "sentence", "lost": cost.tokens, "lost_start": cost.start or None, "lost_text": text}
    return {"cost": cost and _JSON_NAMES[cost], "lost": None, "lost_start": None, "lost_text": None}
