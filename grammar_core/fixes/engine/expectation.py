"""Keeps the number of conflicts that a file expects in step with a rewrite."""

from grammar_core.base.edits import Edit, apply_edits
from grammar_core.base.wording import counted
from grammar_core.checks.check import Stage
from grammar_core.checks.grammar import expect_mismatch
from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.model.grammar import Expectation
from grammar_core.project.document import Document


def actual_expectation(document: Document) -> Expectation | None:
    """The counts that `%expect` would need. None unless the file is judged by the method that it is written for."""
    grammar = document.grammar
    for verdict in document.analysis.verdicts:
        if verdict.method in grammar.methods:
            stated = grammar.generalised and (verdict.table.reduce_reduce or grammar.expected.reduce_reduce is not None)
            return Expectation(verdict.table.shift_reduce, verdict.table.reduce_reduce if stated else None)
    return None


def misses_expectation(document: Document) -> bool:
    return any(expect_mismatch.check(document.analysis))


def with_expectation(rewrite: RewriteContext, after: Document, gain: int, edits: list[Edit]) -> list[Edit]:
    """Adds an edit that lowers `%expect` if the rewrite removes conflicts. Refuses one that would have to raise it."""
    before = rewrite.document
    # A file with an undefined name has no count of conflicts to keep.
    if before.reporter.findings(Stage.NAMES) or misses_expectation(before) or not misses_expectation(after):
        return edits
    counts = actual_expectation(after)
    if gain > 0 and counts:
        edits = sorted([*edits, *rewrite.writer.expect(counts)], key=lambda edit: (edit.start, edit.end))
        if not misses_expectation(after.with_text(apply_edits(before.text, edits))):
            return edits
    change = f"add {counted(-gain, 'conflict')}" if gain < 0 else "change the conflicts"
    raise Refused(f"it would {change}, which `%expect` forbids")
