"""A rewrite move by move, as a course shows the removal of left recursion and left factoring."""

from typing import TypedDict

from gramlens.views.plain import printable
from grammar_core.editing.terms import DraftAlternative
from grammar_core.fixes.engine.catalogue import fixes_of
from grammar_core.fixes.engine.offers import Offer, offers_for
from grammar_core.fixes.engine.proposal import Target
from grammar_core.model.grammar import show
from grammar_core.model.method import Method
from grammar_core.project.document import Document

_TAUGHT = ("remove-left-recursion", "left-factor")
_MOST_RULES = 100


class ShownStep(TypedDict):
    description: str
    rules: list[str]
    """The rules that the step changed or made, as they then stood."""


def steps_of(offer: Offer) -> list[ShownStep]:
    """The offer must have been tried. Most fixes are a single move, and have no steps."""
    return [
        ShownStep(description=step.description, rules=[_rule(*rule) for rule in step.rules.items() if rule[1]])
        for step in (offer.outcome.steps if offer.outcome else ())
    ]


def _rule(name: str, alternatives: list[DraftAlternative]) -> str:
    bodies = (" ".join(map(show, alternative.lowered.terms)) or "ε" for alternative in alternatives)
    return f"{name} → {' | '.join(bodies)}"


def steps_lines(offer: Offer) -> list[str]:
    lines = []
    for number, step in enumerate(steps_of(offer), 1):
        lines += [f"{number:>3}. {step['description']}", *(f"       {rule}" for rule in step["rules"])]
    return [printable(line) for line in lines]


def rewrites_of(document: Document, rule: str) -> list[tuple[str, list[ShownStep]]]:
    """The title and the steps of each rewrite that brings a rule of a small grammar nearer to LL(1)."""
    if Method.LL1 not in document.analysis.methods or len(document.grammar.rules) > _MOST_RULES:
        return []
    fixes = fixes_of(document.dialect.name)
    offers = (offer.tried(document) for name in _TAUGHT for offer in offers_for(document, [Target(rule)], fixes[name]))
    return [(offer.proposal.title, steps) for offer in offers if (steps := steps_of(offer))]
