"""Some work stopped at one of the limits, so the file is not fully checked. The message names the setting to raise.

Where conflicts are left unchecked it is a warning, so `gramlens check` fails. Canonical LR(1) passes its limit on most
large grammars; the verdict then comes from the next best method, and this is only a note.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.model.findings import Code, Finding, InRule, Severity


def check(analysis: Analysis) -> Iterator[Finding]:
    for method in analysis.methods:
        if method.is_lr:
            verdict = analysis.nearest_lr(method)
            if method in analysis.refusals:
                severity, instead = Severity.WARNING, "Conflicts are not checked"
                if verdict:
                    severity, instead = Severity.INFORMATION, f"The result shown is that of {verdict.method.label}"
                yield Finding(Code.LIMIT_REACHED, severity, f"{analysis.refusals[method]}. {instead}.", InRule(0))


CHECK = GrammarCheck(Code.LIMIT_REACHED, Stage.CONFLICTS, check)
