"""Looks up what the author wrote for a nonterminal."""

from grammar_core.base.lazy import remembered
from grammar_core.model.grammar import Term
from grammar_core.project.document import Document


def sequences_of(document: Document, name: str) -> list[tuple[Term, ...]]:
    """The terms of each of its alternatives, in all its rules."""
    return _sequences(document).get(name, [])


@remembered
def _sequences(document: Document) -> dict[str, list[tuple[Term, ...]]]:
    sequences: dict[str, list[tuple[Term, ...]]] = {}
    for rule in document.grammar.rules:
        sequences.setdefault(rule.name, []).extend(each.terms for each in rule.alternatives)
    return sequences
