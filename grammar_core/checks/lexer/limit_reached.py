"""In a scanner, the rules that are too large for an automaton are left out of the checks, and the verdict says so."""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.budget import LimitExceeded
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import InLexer, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    token_overlap = analysis.token_overlap
    for number, reason in token_overlap.unjudged.items():
        if isinstance(reason.args[0], LimitExceeded):
            message = f"{reason}. It is left out of the checks."
            yield Diagnostic(Code.LIMIT_REACHED, Severity.INFORMATION, message, InLexer(number))
    if token_overlap.refusal:
        message = f"{token_overlap.refusal}. Not all rules may be checked against each other."
        yield Diagnostic(Code.LIMIT_REACHED, Severity.INFORMATION, message, InLexer(min(token_overlap.judged)))


CHECK = LexerCheck(Code.LIMIT_REACHED, Stage.CONFLICTS, check)
