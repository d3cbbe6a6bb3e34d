"""Runs a text that a grammar must accept or reject, and places the failure in that text."""

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.edits import Span
from grammar_core.base.lines import line_end
from grammar_core.model.findings import Code, Severity
from grammar_core.model.inputs import CannotRun
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.outcome import disagreement
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.running import run_text
from grammar_core.syntax.diagnostics import TextDiagnostic


def failure_of(document: Document, text: str, accepts: bool) -> TextDiagnostic | None:
    """A warning if the grammar does otherwise, or was stopped at a limit; information if there is no verdict."""
    name, first_line = document.base_name, Span(0, min(line_end(text, 0), 80))
    try:
        outcome = run_text(document, text, scan=True if document.scanner else None, most=0, needs_steps=False)
        if not disagreement(outcome, text, accepts):
            return None
    except BadInput as fault:
        span = Span(fault.start, min(fault.start + 1, len(text)))
        if not fault.is_certain:
            return _not_run(name, fault, span)
        return _failure(f"{name} rejects this input. {fault}", span) if accepts else None
    except (CannotRun, Unfit) as reason:
        return _not_run(name, reason, first_line)
    except LimitExceeded as limit:
        message = f"This input could not be run by {name}. {limit}."
        return TextDiagnostic(Code.LIMIT_REACHED, Severity.WARNING, message, first_line)
    if not accepts:
        return _failure(f"{name} accepts this input, and should reject it.", first_line)
    if outcome.unread:
        start = outcome.unread.start
        return _failure(f"{name} stops here, and leaves the rest unread.", Span(start, line_end(text, start)))
    return _failure(f"{name} rejects this input. {outcome.rejections[0].message}", outcome.rejections[0].span)


def _failure(message: str, span: Span) -> TextDiagnostic:
    return TextDiagnostic(Code.FAILED_EXAMPLE, Severity.WARNING, message, span)


def _not_run(name: str, reason: Exception, span: Span) -> TextDiagnostic:
    message = f"This input could not be run by {name}. {reason}"
    return TextDiagnostic(Code.FAILED_EXAMPLE, Severity.INFORMATION, message, span)
