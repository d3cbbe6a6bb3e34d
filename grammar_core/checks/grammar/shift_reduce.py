"""On one token, an LR parser could both finish an alternative and read on in another.

```yacc
%token IF COND ELSE ACT
%%
stmt: ACT
    | IF COND stmt
      ^^^^^^^^^^^^ shift-reduce
    | IF COND stmt ELSE stmt ;
```

Yacc reads on. A conflict that `%expect` covers is a hint, or a note if it makes the parser reject a sentence.

Conflicts are shown as one if they have one cause: operators that lack precedence, say, or a list of lists, or an
optional part that must be skipped too early. The squiggle is on the alternative to edit, and its notes lead to the
others. JSON and SARIF have an entry for each pair of competing items, on the alternative that could be finished. An
`ignore` comment silences the pairs on its line.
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
    return conflict_findings(analysis, True, describe)


def describe(verdict: Verdict, conflict: Conflict) -> str:
    cfg = verdict.table.cfg.aliased
    rival = code(cfg.spell_production(conflict.rival, conflict.dot), 120)
    other = f"{'continue' if conflict.dot else 'begin'} {rival}"
    if cfg.heads[conflict.rival] == cfg.accept:
        other = "end the input"
    return f"{situation(cfg, conflict)}, the parser can {finishing(cfg, conflict.reduced)} or {other}"


CHECK = GrammarCheck(Code.SHIFT_REDUCE, Stage.CONFLICTS, check)
