"""On one token, an LR parser could both finish an alternative and read on in another.

```yacc
%token IF COND ELSE ACT
%%
stmt: ACT
    | IF COND stmt
      ^^^^^^^^^^^^ shift-reduce
    | IF COND stmt ELSE stmt ;
```

Yacc reads on. The squiggle is on the alternative that could be finished, once for each alternative that competes with
it. A conflict that `%expect` covers is a hint.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.checks.crowd import conflict_findings
from grammar_core.model.findings import Finding
from grammar_core.text.wording import code, listed


def check(analysis: Analysis) -> Iterator[Finding]:
    return conflict_findings(analysis, True, describe)


def describe(verdict: Verdict, conflict: Conflict) -> str:
    cfg = verdict.table.cfg
    head, body = cfg.heads[conflict.reduced], cfg.bodies[conflict.reduced]
    token = listed(cfg.spell_set(conflict.tokens), "or")
    rival = code(cfg.spell_production(conflict.rival, conflict.dot), 120)
    other = f"{'continue' if conflict.dot else 'begin'} {rival}"
    if cfg.heads[conflict.rival] == cfg.accept:
        other = "end the input"
    if head in cfg.mid_rules:
        return f"{token} can come after this mid-rule action or {other}, so the parser cannot tell whether to run it"
    if not body:
        return f"{token} can follow an empty {code(cfg.names[head])} or {other}"
    return f"After {code(cfg.spell(body))}, {token} can follow this {code(cfg.names[head])} or {other}"
