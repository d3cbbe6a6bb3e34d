"""A rule has the same alternative twice, so the second can never be chosen.

```grammar
S → a b | c | a b
              ^^^ duplicate-alternative
```

Remove one. A GLR grammar is exempt, since predicates and `%dprec` can tell the two apart.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.checks.sites import echoed
from grammar_core.diagnostics.diagnostic import Diagnostic, DiagnosticGroup
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    if analysis.grammar.generalised:
        return
    severity = analysis.grammar.conventions.severity(Code.DUPLICATE_ALTERNATIVE, Severity.WARNING)
    cfg = analysis.sets.cfg
    if len(set(zip(cfg.heads, cfg.bodies, strict=True))) == len(cfg.bodies):
        return
    firsts: dict[tuple[int, tuple[int, ...]], int] = {}
    for production, key in enumerate(zip(cfg.heads, cfg.bodies, strict=True)):
        first = production if production in cfg.guarded else firsts.setdefault(key, production)
        # The empty production that expansion adds for an optional term is not the author's. Its path has even length.
        if first != production and len(cfg.origins[production][1]) % 2:
            name = cfg.names[cfg.owner(key[0])]
            message = f"{code(name)} already has the alternative {code(cfg.spell(key[1]))}."
            related = ((cfg.site(first), "The first one"),)
            site = cfg.site(production)
            group = DiagnosticGroup(echoed(Code.DUPLICATE_ALTERNATIVE, site), message, site)
            yield Diagnostic(Code.DUPLICATE_ALTERNATIVE, severity, message, site, related, name, group=group)


CHECK = GrammarCheck(Code.DUPLICATE_ALTERNATIVE, Stage.RULES, check)
