"""A token's precedence settles no conflict, so the parser would be the same without it.

```yacc
%token NUM
%left '+'
      ^^^ useless-precedence
%%
sum: NUM | sum '+' NUM ;
```

It is only a hint. A plain `%token` says less, and would not hide a conflict that a later change brings in. It is not
reported while a rule is unproductive or unreachable, since the parser then lacks that rule's conflicts.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.lr.settlements import settlements
from grammar_core.base.bits import union
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.checks.grammar.unused_token import used_tokens
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Declared, Declares, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    ranked = [(number, token) for number, token in analysis.sets.cfg.tokens.items() if token.precedence]
    if not ranked or not analysis.verdicts:
        return
    sets = analysis.sets
    if any(rule not in sets.productive or rule not in sets.reachable for rule in sets.cfg.written):
        return
    settled = (settlement for verdict in analysis.verdicts for settlement in settlements(verdict.table))
    busy = union(settlement.tokens | 1 << settlement.by for settlement in settled)
    idle = [(number, token) for number, token in ranked if not busy >> number & 1]
    used = used_tokens(analysis) if idle else set()
    for number, token in idle:
        if number in used:
            message = f"The precedence of {code(token.name)} settles no conflict."
            site = Declared(Declares.PRECEDENCE, token.name)
            yield Diagnostic(Code.USELESS_PRECEDENCE, Severity.HINT, message, site, (), token.name)


CHECK = GrammarCheck(Code.USELESS_PRECEDENCE, Stage.CONFLICTS, check)
