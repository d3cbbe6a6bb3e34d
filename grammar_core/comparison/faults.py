"""What keeps a version from being compared: an error, or an import that is not there."""

from copy import copy

from grammar_core.base.lines import Lines
from grammar_core.checks.check import Stage
from grammar_core.comparison.results import CannotCompare
from grammar_core.diagnostics.causes import FailedImport
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.project.document import Document


def refuse_missing_imports(old: Document, new: Document) -> None:
    """A name that a missing file defines would pass for a token, and a change in that file would go unseen."""
    before, after = _missing_import(old), _missing_import(new)
    if fault := before or after:
        is_of_both = before and after and before.cause == after.cause
        who = "Both versions" if is_of_both else f"The {'old' if before else 'new'} version"
        if fault.severity is not Severity.ERROR:  # the file may be where gramlens does not look
            what = "lack an import" if is_of_both else "lacks an import"
        else:
            what = "have a broken import" if is_of_both else "has a broken import"
        place = _place(old if before else new, fault)
        reason = fault.cause.reason if isinstance(fault.cause, FailedImport) else fault.message
        raise CannotCompare(f"{place}: {who} {what}, so nothing was compared. {reason}")


def refuse_errors(document: Document, but: tuple[str, ...] = ()) -> list[Diagnostic]:
    """Refuses a document that has an error. Errors whose codes are in `but` are returned instead.

    A conflict is no reason to refuse, even where it fails the build, since a comparison shows what conflicts do.
    Nor is an invisible character that leaves the file readable.
    """
    errors = _errors(document)
    if errors:
        # A copy that is kept for comparing has another file name, which is an error for a tool such as ANTLR.
        nameless = copy(document)
        nameless.file_name = ""
        errors = [error for error in _errors(nameless) if error in errors]
    faults = [error for error in errors if error.code not in (*but, Code.INVISIBLE_CHARACTER)]
    if not document.source.readable:
        problems = document.source.problems
        faults = [fault for fault in problems if fault.code in (Code.SYNTAX_ERROR, Code.OTHER_TOOL)] or problems
    if faults:
        raise CannotCompare(f"{_place(document, faults[0])}: {faults[0].message}")
    if not document.is_whole:
        raise CannotCompare(f"{document.file_name}: the file has no rule.")
    return [error for error in errors if error.code in but]


def _missing_import(document: Document) -> Diagnostic | None:
    """Looks at the reader's own problems, since a comment or a setting can silence the diagnostic."""
    for problem in document.source.problems:
        leaves_names_unchecked = isinstance(problem.cause, FailedImport) and problem.cause.unchecked
        if problem.code == Code.BAD_IMPORT and (problem.severity is Severity.ERROR or leaves_names_unchecked):
            return problem
    return None


def _errors(document: Document) -> list[Diagnostic]:
    return [found for found in document.diagnostics((Stage.NAMES, Stage.RULES)) if found.severity is Severity.ERROR]


def _place(document: Document, fault: Diagnostic) -> str:
    return f"{document.file_name}:{Lines(document.text).spell(fault.place.start)}"
