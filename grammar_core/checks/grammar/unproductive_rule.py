"""A rule can never be completed: each of its alternatives needs the rule again, or another like it.

```grammar
S → a | L
L → L b
^ unproductive-rule
```

Give the recursion a way out, such as an empty alternative. The rules that fail only through it are listed with it.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.digraph import Digraph
from grammar_core.base.bits import Bits, bits_of, members
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.checks.sites import heads
from grammar_core.diagnostics.diagnostic import Diagnostic, DiagnosticGroup
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    cfg, productive = analysis.sets.cfg, analysis.sets.productive
    barren = [symbol for symbol in cfg.written if symbol not in productive]
    if not barren:
        return

    def needs(symbol: int) -> tuple[Bits, list[int]]:
        used = [term for production in cfg.alternatives[symbol] for term in cfg.bodies[production]]
        lacking = [term for term in used if term > cfg.accept and term not in productive]
        return bits_of([symbol, *lacking]), lacking

    needed, sites = Digraph(needs), heads(cfg)
    sizes = {symbol: needed[symbol].bit_count() for symbol in barren}
    # Of the unproductive rules that this one needs, the cause is the one that itself needs the fewest.
    causes = {
        symbol: min((rule for rule in members(needed[symbol]) if rule in sizes), key=sizes.__getitem__)
        for symbol in barren
    }
    starts = [symbol for symbol in barren if cfg.names[symbol] in analysis.grammar.starts]
    fatal = {*starts, *map(causes.__getitem__, starts)} if analysis.grammar.conventions.refuses_empty_language else ()
    for symbol in barren:
        name, cause = cfg.names[symbol], causes[symbol]
        severity = analysis.grammar.conventions.severity(Code.UNPRODUCTIVE_RULE, Severity.WARNING)
        if not cfg.alternatives[symbol]:
            message = f"{code(name)} is declared as a nonterminal, but has no rule."
        elif sizes[cause] == sizes[symbol]:
            message = f"{code(name)} can never be completed: its recursion has no way out."
        else:
            message = f"{code(name)} can never be completed, since {code(cfg.names[cause])} cannot."
            severity = Severity.HINT
        has_no_base = all(cfg.bodies[production][:1] == (symbol,) for production in cfg.alternatives[symbol])
        if symbol in fatal or (has_no_base and analysis.grammar.conventions.allows_direct_left_recursion):
            severity = Severity.ERROR
        headline = f"{code(cfg.names[cause])} can never be completed."
        group = DiagnosticGroup(
            f"{Code.UNPRODUCTIVE_RULE}-{cfg.ordinal(cause)}", headline, sites[cause], subject=cfg.names[cause]
        )
        yield Diagnostic(Code.UNPRODUCTIVE_RULE, severity, message, sites[symbol], subject=name, group=group)


CHECK = GrammarCheck(Code.UNPRODUCTIVE_RULE, Stage.RULES, check)
