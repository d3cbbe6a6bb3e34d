"""An optional term of an ANTLR parser rule can be empty anyway, so there are two ways to match nothing.

```antlr
grammar G;
s : names? ';' ;
    ^^^^^^ empty-optional
names : 'a'* ;
```

`remove-optional` drops the `?`, which keeps the language.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.rule_facts import facts_of
from grammar_core.model.codes import Severity
from grammar_core.model.grammar import groups_in, show
from grammar_core.model.sites import InRule, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    rules = analysis.grammar.rules
    facts = facts_of(analysis.history, rules)
    for index, rule in enumerate(rules):
        for path, group in groups_in(rule.alternatives):
            if (group.least, group.most) == (0, 1) and facts.can_be_empty(*group.alternatives):
                inside = code(show(group._replace(closing=group.closing.rstrip("?"))), 40)
                message = f"{inside} can be empty anyway, so it needs no `?`."
                yield Diagnostic(CHECK.code, Severity.WARNING, message, InRule(index, path), subject=rule.name)


CHECK = GrammarCheck("empty-optional", Stage.RULES, check)
