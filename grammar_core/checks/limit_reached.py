"""Some work stopped at one of the limits, so the file is not fully checked. The message names the setting to raise.

Canonical LR(1) passes its limit on most large grammars. The verdict then comes from the next best method.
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
                instead = (
                    f"The result shown is that of {verdict.method.label}" if verdict else "Conflicts are not checked"
                )
                message = f"{analysis.refusals[method]}. {instead}."
                yield Finding(Code.LIMIT_REACHED, Severity.INFORMATION, message, InRule(0))


def check_patterns(analysis: Analysis) -> Iterator[Finding]:
    contest = analysis.contest
    for number, reason in contest.unjudged.items():
        if isinstance(reason.args[0], LimitExceeded):
            message = f"{reason}. It is left out of the checks."
            yield Finding(Code.LIMIT_REACHED, Severity.INFORMATION, message, InLexer(number))
    if contest.refusal:
        message = f"{contest.refusal}. Not all rules may be checked against each other."
        yield Finding(Code.LIMIT_REACHED, Severity.INFORMATION, message, InLexer(min(contest.judged)))
