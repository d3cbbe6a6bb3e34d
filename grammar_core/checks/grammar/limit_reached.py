"""Some work stopped at one of the limits, so the file is not fully checked. The message names the setting to raise.

Where conflicts are left unchecked it is a warning, so `gramlens check` fails. Canonical LR(1) passes its limit on most
large grammars; the verdict then comes from the next best method, and this is only a note.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.budget import LimitExceeded
from grammar_core.model.findings import Code, Finding, InLexer, InRule, Severity


def check(analysis: Analysis) -> Iterator[Finding]:
    for method in analysis.methods:
        if method.is_lr:
            verdict = analysis.nearest_lr(method)
            if method in analysis.refusals:
                severity, instead = Severity.WARNING, "Conflicts are not checked"
                if verdict:
                    severity, instead = Severity.INFORMATION, f"The result shown is that of {verdict.method.label}"
                yield Finding(Code.LIMIT_REACHED, severity, f"{analysis.refusals[method]}. {instead}.", InRule(0))


def check_patterns(analysis: Analysis) -> Iterator[Finding]:
    contest = analysis.contest
    for number, reason in contest.unjudged.items():
        if isinstance(reason.args[0], LimitExceeded):
            message = f"{reason}. It is left out of the checks."
            yield Finding(Code.LIMIT_REACHED, Severity.INFORMATION, message, InLexer(number))
    if contest.refusal:
        message = f"{contest.refusal}. Not all rules may be checked against each other."
        yield Finding(Code.LIMIT_REACHED, Severity.INFORMATION, message, InLexer(min(contest.judged)))
