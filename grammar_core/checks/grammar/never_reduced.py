"""An alternative loses every conflict that it is in, so the parser never uses it.

```yacc
/* gramlens: ignore-file[reduce-reduce] */
%token NUM
%%
deal: weight | price ;
weight: NUM ;
price: NUM ;
       ^^^ never-reduced
```

Input that needs the alternative is rejected, and its action never runs. If its conflicts are shown, this diagnostic is
a note on them.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    grammar = analysis.grammar
    for verdict in analysis.verdicts if not grammar.generalised else ():
        table, cfg = verdict.table, verdict.table.cfg
        if len(table.reduced) == len(cfg.productions):
            continue
        from grammar_core.checks.conflict_groups import groups_of  # a clean file starts sooner
        from grammar_core.checks.group_headlines import headlines

        # Only a generator settles what precedence leaves open; in a textbook's table that stays a conflict.
        open_ = set() if grammar.has_default_resolution else {*verdict.conflicts.productions}
        alive = {cfg.origins[production] for production in table.reduced | open_ if cfg.heads[production] != cfg.accept}
        in_conflict = {production for actions in table.decisions.values() for production in actions.reductions}
        causes = {
            production: headlines(verdict)[group.name]
            for group in reversed(groups_of(verdict).all)
            for production in group.productions
        }
        for production in cfg.productions:
            head = cfg.heads[production]
            if cfg.origins[production] not in alive and head != cfg.accept:
                alive.add(cfg.origins[production])
                spelled = code(cfg.aliased.spell_production(production))
                what = "This mid-rule action" if head in cfg.mid_rules else spelled
                loses = production in in_conflict
                why = "it loses all its conflicts" if loses else "precedence cuts off every way to it"
                message = f"{what} is never used by the parser: {why}."
                site, name, cause = cfg.site(production), cfg.names[cfg.owner(head)], causes.get(production)
                yield Diagnostic(Code.NEVER_REDUCED, Severity.WARNING, message, site, subject=name, group=cause)


CHECK = GrammarCheck(Code.NEVER_REDUCED, Stage.CONFLICTS, check)
