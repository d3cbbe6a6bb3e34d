"""An operator precedence parser cannot be built: the grammar is no operator grammar, or two tokens have two relations.

```grammar
# gramlens: method=operator
E → E + E | id
    ^^^^^ operator-conflict
```

An operator grammar has no empty alternative, and no two nonterminals side by side. `%left` and `%right` decide between
`⋖` and `⋗`. It is reported only when the method is `operator`.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code, joined
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.method import Method
from grammar_core.model.sites import Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    if Method.OPERATOR in analysis.methods:
        yield from objections(analysis)


def objections(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    table = analysis.operator
    cfg = table.cfg
    for production in table.unfit:
        fault = "has two nonterminals side by side" if cfg.bodies[production] else "is empty"
        message = f"{code(cfg.spell_production(production))} {fault}, which an operator grammar does not allow."
        yield Diagnostic(Code.OPERATOR_CONFLICT, Severity.WARNING, message, cfg.site(production))
    for left, right in table.conflicts:
        cell = table.relations[left, right]
        relations = [code(f"{cfg.names[left]} {relation} {cfg.names[right]}") for relation in cell]
        first, *others = cell.values()
        related = tuple((cfg.site(other), cfg.spell_production(other)) for other in others)
        yield Diagnostic(
            Code.OPERATOR_CONFLICT, Severity.WARNING, f"Both {joined(relations)} hold.", cfg.site(first), related
        )


CHECK = GrammarCheck(Code.OPERATOR_CONFLICT, Stage.CONFLICTS, check)
