"""Alternatives begin with the same symbols, so one token cannot tell an LL(1) parser which to take.

```grammar
S → id = E | id ( )
    ^^^^^^ common-prefix
E → num
```

`left-factor` puts the choice off until after the shared part. It is reported only for LL(1): an LR parser decides at
the end of an alternative.
"""

from collections.abc import Iterator
from itertools import takewhile

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.cfg import Cfg
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.method import Method
from grammar_core.model.sites import Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    if Method.LL1 not in analysis.methods:
        return
    cfg = analysis.sets.cfg
    for symbol in analysis.ll1.contested:
        recursive = {step.production for step in analysis.left_recursion.returning(symbol)}
        alike: dict[object, dict[tuple[int, ...], int]] = {}
        for production in cfg.alternatives[symbol]:
            if production not in recursive and (start := beginning(cfg, production)):
                alike.setdefault(start, {}).setdefault(cfg.bodies[production], production)
        for first, *others in (distinct.values() for distinct in alike.values() if len(distinct) > 1):
            columns = zip(*([cfg.names[term] for term in cfg.bodies[one]] for one in (first, *others)), strict=False)
            prefix = [column[0] for column in takewhile(lambda column: len(set(column)) == 1, columns)]
            name = cfg.names[cfg.owner(symbol)]
            message = (
                f"{len(others) + 1} alternatives of {code(name)} begin with {code(' '.join(prefix))}: "
                "one token cannot choose between them."
            )
            related = tuple((cfg.site(other), cfg.spell_production(other)) for other in others)
            yield Diagnostic(Code.COMMON_PREFIX, Severity.WARNING, message, cfg.site(first), related, name)


def beginning(cfg: Cfg, production: int) -> str | None:
    """The text of a production's first symbol. Two mid-rule actions are never the same."""
    body = cfg.bodies[production]
    return cfg.names[body[0]] if body and body[0] not in cfg.mid_rules else None


CHECK = GrammarCheck(Code.COMMON_PREFIX, Stage.RULES, check)
