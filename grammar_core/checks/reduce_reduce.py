"""On one token, an LR parser could finish either of two alternatives.

```yacc
%token NUM KG
%%
deal: weight | price | price KG ;
weight: NUM ;
price: NUM ;
       ^^^ reduce-reduce
```

Yacc takes the one that comes first in the file, and precedence has no say. The squiggle is on the one that loses.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.checks.crowd import conflict_findings
from grammar_core.model.findings import Finding
from grammar_core.text.wording import code, listed


def check(analysis: Analysis) -> Iterator[Finding]:
    return conflict_findings(analysis, False, describe)


def describe(verdict: Verdict, conflict: Conflict) -> str:
    cfg = verdict.table.cfg
    head, body = cfg.heads[conflict.reduced], cfg.bodies[conflict.reduced]
    tokens = listed(cfg.spell_set(conflict.tokens), "or")
    own = "run this mid-rule action" if head in cfg.mid_rules else f"finish this {code(cfg.names[head])}"
    rival = code(cfg.spell_production(conflict.rival), 120)
    other = "run an earlier one" if cfg.heads[conflict.rival] in cfg.mid_rules else f"finish {rival}"
    if cfg.heads[conflict.rival] in cfg.mid_rules and head not in cfg.mid_rules:
        other = "run a mid-rule action"
    situation = f"After {code(cfg.spell(body))}, with {tokens} next" if body else f"With {tokens} next"
    return f"{situation}, the parser can {own} or {other}"
