"""No sentence uses a rule, because the start symbol does not lead to it.

```grammar
S → a | b
T → c
^ unreachable-rule
```

Use the rule or remove it. If it is a second way into the grammar, name it in the `start` setting. A rule that only such
rules use gets a hint, and so do the extra roots of an `.ebnf` specification, and of ANTLR and Lark grammars, where
code chooses the start.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.reachable import reachable
from grammar_core.base.wording import code, listed
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.checks.grammar.undefined_symbol import undefined_names
from grammar_core.checks.sites import heads
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    sets, grammar = analysis.sets, analysis.grammar
    cfg = sets.cfg
    if sets.useful is sets:
        return
    roots = [cfg.numbers[name] for name in grammar.mentioned if name in cfg.numbers]
    covered = reachable(cfg, roots)
    unreached = [symbol for symbol in cfg.written if symbol not in covered]
    users = {symbol: {cfg.owner(cfg.heads[use]) for use in cfg.uses[symbol]} - {symbol} for symbol in unreached}
    # Of rules that use only each other, the first takes the blame.
    causes = [symbol for symbol in unreached if not users[symbol]]
    covered = reachable(cfg, roots + causes)
    for symbol in unreached:
        if symbol not in covered:
            causes.append(symbol)
            covered |= reachable(cfg, [symbol])
    loud = grammar.conventions.severity(Code.UNREACHABLE_RULE, Severity.WARNING)
    sites, blamed = heads(cfg), set(causes)
    misspelt = {cause.guess: group for cause, group, _ in undefined_names(grammar)} if unreached else {}
    for symbol in unreached:
        if not cfg.alternatives[symbol]:  # it is reported as having no rule
            continue
        name = cfg.names[symbol]
        if symbol in blamed:
            message, severity = f"{code(name)} is never used: {listed(grammar.starts, 'or')} does not lead to it.", loud
        else:
            message, severity = f"{code(name)} is used only by rules that are never used.", Severity.HINT
        group = misspelt.get(name)
        yield Diagnostic(Code.UNREACHABLE_RULE, severity, message, sites[symbol], subject=name, group=group)
    if analysis.has_sentences and not roots:
        for symbol in cfg.written:
            if symbol in sets.reachable and symbol in sets.productive and not sets.useful.cfg.alternatives[symbol]:
                name = cfg.names[symbol]
                message = f"{code(name)} is used only in alternatives that can never be completed."
                yield Diagnostic(Code.UNREACHABLE_RULE, Severity.HINT, message, sites[symbol], subject=name)


CHECK = GrammarCheck(Code.UNREACHABLE_RULE, Stage.RULES, check, only_advises=True)
