"""Some work stopped at one of the limits, so the file is not fully checked. The message names the setting to raise.

Where conflicts are left unchecked it is a warning, so `gramlens check` fails. Canonical LR(1) passes its limit on most
large grammars; the verdict then comes from the next best method, and this is only a note.

Two notes name no setting. For LR, an alternative is written out once for each way to take its options and counts. If
there are too many ways, some brackets get a rule of their own, and a conflict on that rule may not be the grammar's.
And in a file with thousands of LL(1) conflicts, the later ones are not marked.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import InRule, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    for method in analysis.methods:
        if method.is_lr:
            verdict = analysis.nearest_lr(method)
            if method in analysis.refusals:
                severity, instead = Severity.WARNING, "Conflicts are not checked"
                if verdict:
                    severity, instead = Severity.INFORMATION, f"The result shown is that of {verdict.method.label}"
                yield Diagnostic(Code.LIMIT_REACHED, severity, f"{analysis.refusals[method]}. {instead}.", InRule(0))
    notes = {finding.place: finding for verdict in analysis.verdicts for finding in _of_unwritten(verdict)}
    yield from notes.values()


def _of_unwritten(verdict: Verdict) -> Iterator[Diagnostic[Site]]:
    cfg, conflicts = verdict.table.cfg, verdict.conflicts
    contested: dict[int, None] = {}
    for production in conflicts.productions if cfg.unwritten else ():
        sides = [production, *(conflict.rival for conflict in conflicts.reduce_reduce(production))]
        contested.update((cfg.heads[side], None) for side in sides if cfg.heads[side] in cfg.unwritten)
    for symbol in contested:
        message = (
            "This alternative has too many forms to write out, which may be what causes a conflict.\n"
            f"{code(cfg.names[symbol])} was analysed as a rule of its own."
        )
        yield Diagnostic(Code.LIMIT_REACHED, Severity.INFORMATION, message, cfg.site(cfg.alternatives[symbol][0]))


CHECK = GrammarCheck(Code.LIMIT_REACHED, Stage.CONFLICTS, check)
