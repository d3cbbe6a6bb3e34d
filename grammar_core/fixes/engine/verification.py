"""Reads the result of a rewrite again, to be sure that its text says what the rewrite meant."""

from collections import Counter

from grammar_core.base.wording import joined
from grammar_core.checks.check import Stage
from grammar_core.editing.parts import Refused
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.model.findings import Code, Severity
from grammar_core.model.grammar import Alternative, Grammar, Group, MidRule
from grammar_core.project.document import Document


def check_reading(rewrite: RewriteContext, after: Document, may_respell: bool) -> None:
    """The new text must read back as just what the rewrite meant."""
    before = rewrite.document
    if not before.is_whole:  # a text with a syntax error has no grammar to compare with
        return
    errors = Counter(each.code for each in after.diagnostics([Stage.NAMES]) if each.severity is Severity.ERROR)
    errors -= Counter(each.code for each in before.diagnostics([Stage.NAMES]))
    same = _structure(after.grammar) == _structure(rewrite.grammar()) and after.grammar.starts == before.grammar.starts
    lost = len(after.source.token_sites) < len(before.source.token_sites) and not rewrite.changed
    if not after.is_whole or lost or not (same or may_respell):
        raise Refused("the result cannot be written in this file's notation without changing its meaning")
    if errors and not rewrite.edits and set(errors) != {Code.UNDEFINED_SYMBOL}:
        raise Refused(f"the result would have an error ({joined([*errors])})")


def _structure(grammar: Grammar) -> dict[str, list[object]]:
    def shape(alternative: Alternative) -> object:
        return [
            (term.least, term.most, [*map(shape, term.alternatives)])
            if isinstance(term, Group)
            else isinstance(term, MidRule) or term
            for term in alternative.terms
        ]

    structure: dict[str, list[object]] = {}
    for rule in grammar.rules:
        structure.setdefault(rule.name, []).extend(map(shape, rule.alternatives))
    # A wildcard's implied rule lists the tokens as they first appear, and a rewrite may change that.
    for rule in grammar.rules:
        if rule.is_token_set:
            structure[rule.name].sort(key=repr)
    return structure
