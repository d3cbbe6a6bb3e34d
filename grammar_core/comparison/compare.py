"""The way in: two versions of a file, and what they parse differently."""

from copy import copy

from grammar_core.base.lines import Lines
from grammar_core.checks.check import Stage
from grammar_core.comparison.parsers import compare_parsers
from grammar_core.comparison.results import CannotCompare, Comparison, Progress
from grammar_core.model.findings import Code, Severity
from grammar_core.project.document import Document
from grammar_core.syntax.diagnostics import TextDiagnostic


def compare(old: Document, new: Document, progress: Progress | None = None) -> Comparison:
    """Within the limits of `new`. Raises `CannotCompare`, and whatever `checkpoint` raises."""
    for document in (old, new):
        _refuse_if_broken(document)
        if not document.grammar.rules:
            raise CannotCompare(f"{document.file_name}: this is a scanner, and only grammars are compared.")
    return compare_parsers(old, new, progress)


def _refuse_if_broken(document: Document) -> None:
    """Conflicts are no reason, even where they fail the build: what they do is just what a comparison shows."""
    faults = _errors(document)
    if faults:
        # A copy that is kept for comparing has another name, which some tools would hold against it.
        nameless = copy(document)
        nameless.file_name = ""
        faults = [each for each in _errors(nameless) if each in faults]
    if not document.source.readable:
        problems = document.source.problems
        faults = [each for each in problems if each.code in (Code.SYNTAX_ERROR, Code.OTHER_TOOL)] or problems
    if faults:
        line, column, _, _ = Lines(document.text).range_from_one(faults[0].span)
        raise CannotCompare(f"{document.file_name}:{line}:{column}: {faults[0].message}")
    if not document.is_whole:
        raise CannotCompare(f"{document.file_name}: the file has no rule.")


def _errors(document: Document) -> list[TextDiagnostic]:
    return [each for each in document.diagnostics((Stage.NAMES, Stage.RULES)) if each.severity is Severity.ERROR]
