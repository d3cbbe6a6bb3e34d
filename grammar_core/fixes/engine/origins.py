"""Finds the diagnostics that most likely caused another one. Their fixes are offered for that one too."""

from grammar_core.base.derived import derived
from grammar_core.base.lines import line_end
from grammar_core.checks.check import Stage
from grammar_core.checks.conflict_groups import groups_of
from grammar_core.diagnostics.causes import guess_of
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.fixes.engine.proposal import LR_CONFLICTS
from grammar_core.model.codes import Code, Severity
from grammar_core.project.document import Document
from grammar_core.project.grouping import by_cause

_MOST_CAUSES = 3


def origins_of(document: Document, diagnostic: Diagnostic) -> list[Diagnostic]:
    """An unmet `%expect` stems from the new conflicts. A conflict may stem from a misspelt name on its line."""
    if diagnostic.code == Code.EXPECT_MISMATCH:
        conflicts = _surplus_conflicts(document)
        return [*(name for conflict in conflicts for name in _misspelt_beside(document, conflict)), *conflicts]
    return _misspelt_beside(document, diagnostic) if diagnostic.code in LR_CONFLICTS else []


@derived
def _misspelt_names(document: Document) -> list[Diagnostic]:
    found = document.diagnostics([Stage.NAMES])
    return [name for name in found if name.code == Code.UNDEFINED_SYMBOL and guess_of(name.cause)]


def _misspelt_beside(document: Document, conflict: Diagnostic) -> list[Diagnostic]:
    start, end = conflict.place.start, line_end(document.text, conflict.place.end)
    return [name for name in _misspelt_names(document) if start <= name.place.start < end]


@derived
def _surplus_conflicts(document: Document) -> list[Diagnostic]:
    """One diagnostic for each likely cause. The likeliest has exactly as many conflicts as the surplus."""
    grammar = document.grammar
    verdict = next((verdict for verdict in document.analysis.verdicts if verdict.method in grammar.methods), None)
    if verdict is None:
        return []
    surplus = {
        Code.SHIFT_REDUCE: verdict.table.shift_reduce - (grammar.expected.shift_reduce or 0),
        Code.REDUCE_REDUCE: verdict.table.reduce_reduce - (grammar.expected.reduce_reduce or 0),
    }
    distances: dict[Diagnostic, int] = {}
    for members in by_cause(document.diagnostics([Stage.RULES, Stage.CONFLICTS])):
        conflict = next((member for member in members if member.code in LR_CONFLICTS), None)
        if not conflict or not conflict.group or conflict.severity is Severity.HINT:
            continue
        group, too_many = groups_of(verdict).named(conflict.group.name), surplus[Code(conflict.code)]
        if group and too_many > 0:
            distances[members[0]] = abs(group.count - too_many)
    exact = [cause for cause, distance in distances.items() if distance == 0]
    return (exact or sorted(distances, key=distances.__getitem__))[:_MOST_CAUSES]
