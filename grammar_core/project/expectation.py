"""Runs a text that a grammar must accept or reject, and places the failure in that text."""

from collections.abc import Callable

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.edits import Span
from grammar_core.base.lines import line_end
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.inputs import ONLY_AS_BUILT, CannotRun, UnrunnableGrammar
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.outcome import Outcome, disagreement
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.running import run_text
from grammar_core.project.samples import WITHHELD
from grammar_core.project.scanner_blame import run_with_blame

NO_INPUT_RUNS = "No input can be run by"


def failure_of(
    document: Document,
    text: str,
    accepts: bool,
    is_private: bool = False,
    on_run: Callable[[Outcome], None] | None = None,
    needs_tree: bool = False,
) -> Diagnostic | None:
    """Runs a text, and returns a diagnostic unless the grammar accepts or rejects the text as `accepts` says.

    A wrong verdict, or a run that hits a limit, gets a warning. Any other run without a verdict gets information.
    The message on a private text leaves out the particulars, which may quote that text. `on_run` is given the outcome.
    A failure that the rules alone would not have, and only the built parser does, gets information too.
    """
    failure = _failure(document, text, accepts, is_private, on_run, follows_code=True, most=int(needs_tree))
    if not (failure and failure.severity is Severity.WARNING and document.parser_code):
        return failure
    by_rules = _failure(document, text, accepts, is_private, None, follows_code=False)
    if by_rules and by_rules.severity is Severity.WARNING:
        return failure
    message = failure.message if by_rules else f"{failure.message} {ONLY_AS_BUILT}"
    return Diagnostic(failure.code, Severity.INFORMATION, message, failure.place)


def _failure(
    document: Document,
    text: str,
    accepts: bool,
    is_private: bool,
    on_run: Callable[[Outcome], None] | None,
    follows_code: bool,
    most: int = 0,
) -> Diagnostic | None:
    name, first_line = document.base_name, Span(0, min(line_end(text, 0), 80))
    rejects, not_run = f"{name} rejects this input.", f"This input could not be run by {name}."

    def failure(
        headline: str, span: Span, particulars: object = "", severity: Severity = Severity.WARNING
    ) -> Diagnostic:
        message = f"{headline} {WITHHELD if is_private else particulars}".rstrip()
        return Diagnostic(Code.FAILED_EXAMPLE, severity, message, span)

    try:
        scan = True if document.scanner else None
        run = run_with_blame if accepts else run_text
        outcome = run(document, text, scan=scan, most=most, needs_steps=False, follows_code=follows_code)
        if on_run:
            on_run(outcome)
        if not disagreement(outcome, text, accepts):
            return None
    except BadInput as fault:
        span = Span(fault.start, min(fault.start + 1, len(text)))
        if not fault.is_certain:
            return failure(not_run, span, fault, Severity.INFORMATION)
        return failure(rejects, span, fault) if accepts else None
    except UnrunnableGrammar as reason:
        return failure(f"{NO_INPUT_RUNS} {name}.", first_line, reason, Severity.INFORMATION)
    except (CannotRun, Unfit) as reason:
        return failure(not_run, first_line, reason, Severity.INFORMATION)
    except LimitExceeded as limit:
        return failure(not_run, first_line, f"{limit}.")._replace(code=Code.LIMIT_REACHED)
    if not accepts:
        return failure(f"{name} accepts this input, and should reject it.", first_line)
    if outcome.unread:
        start = outcome.unread.start
        return failure(f"{name} stops here, and leaves the rest unread.", Span(start, line_end(text, start)))
    return failure(rejects, outcome.rejections[0].span, outcome.rejections[0].message)
