"""The way in: two versions of a file, and what they parse differently."""

from copy import copy

from grammar_core.base.lines import Lines
from grammar_core.checks.check import Stage
from grammar_core.comparison.parsers import compare_parsers
from grammar_core.comparison.results import CannotCompare, Comparison, Difference, DifferenceKind, Equivalence, Progress
from grammar_core.comparison.scanners import compare_scanners
from grammar_core.model.findings import Code, Severity
from grammar_core.model.inputs import CannotRun
from grammar_core.project.document import Document
from grammar_core.syntax.diagnostics import TextDiagnostic

_OF_LANGUAGE = (DifferenceKind.LOST, DifferenceKind.GAINED)


def compare(old: Document, new: Document, progress: Progress | None = None) -> Comparison:
    """Within the limits of `new`. Raises `CannotCompare`, and whatever `checkpoint` raises."""
    for document in (old, new):
        _refuse_if_broken(document)
    if bool(old.grammar.rules) != bool(new.grammar.rules):
        grammar, scanner = (old, new) if old.grammar.rules else (new, old)
        raise CannotCompare(f"{grammar.file_name} is a grammar, and {scanner.file_name} is a scanner.")
    if not old.grammar.rules:
        return _scanners(old, new, progress)
    parsers = compare_parsers(old, new, progress)
    if old.dialect is new.dialect and old.grammar.lexer and new.grammar.lexer:
        return _joined(parsers, _scanners(old, new, progress))
    return parsers


def _scanners(old: Document, new: Document, progress: Progress | None) -> Comparison:
    try:
        return compare_scanners(old, new, progress)
    except CannotRun as refusal:
        raise CannotCompare(f"{new.file_name}: {refusal}") from None


def _joined(parsers: Comparison, scanners: Comparison) -> Comparison:
    """Of a file that has both. A token that came or went with a sentence is the same change, and is not shown again."""
    shown = {token for each in parsers.differences if each.kind in _OF_LANGUAGE for token in each.tokens}
    texts = [each for each in scanners.differences if not _is_new_token(each) or not shown.issuperset(each.tokens)]
    verdicts = {parsers.verdict, scanners.verdict}
    verdict = next(each for each in (Equivalence.DIFFERENT, Equivalence.UNKNOWN, Equivalence.SAME) if each in verdicts)
    reasons = [parsers.reason, scanners.reason]
    if parsers.verdict is Equivalence.SAME and verdict is not Equivalence.SAME:
        reasons[0] = "The parser's rules are equivalent."
    reason = " ".join(filter(None, reasons))
    return Comparison(verdict, reason, (*parsers.differences, *texts), parsers.notes + scanners.notes)


def _is_new_token(difference: Difference) -> bool:
    return difference.kind in _OF_LANGUAGE and not (difference.old.culprit and difference.new.culprit)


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
