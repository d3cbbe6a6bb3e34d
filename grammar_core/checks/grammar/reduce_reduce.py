"""On one token, an LR parser could finish either of two alternatives.

```yacc
%token NUM KG
%%
deal: weight | price | price KG ;
weight: NUM ;
price: NUM ;
       ^^^ reduce-reduce
```

Yacc takes the one that comes first in the file, and precedence has no say. All the conflicts between the same two rules
are shown as one. The squiggle is on the alternative that loses, unless the cause lies elsewhere, as in a mid-rule
action or in an alternative that another already covers.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.checks.conflict_reporting import conflict_findings, finishing, situation
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code
from grammar_core.model.sites import Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    return conflict_findings(analysis, False, describe)


def describe(verdict: Verdict, conflict: Conflict) -> str:
    cfg = verdict.table.cfg.aliased
    is_action = cfg.heads[conflict.rival] in cfg.mid_rules
    other = "run an earlier action" if is_action else f"finish {code(cfg.spell_production(conflict.rival), 120)}"
    return f"{situation(cfg, conflict)}, the parser can {finishing(cfg, conflict.reduced)} or {other}"


CHECK = GrammarCheck(Code.REDUCE_REDUCE, Stage.CONFLICTS, check)
