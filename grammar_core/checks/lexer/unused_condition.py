"""A start condition, or a mode, has no rule, or nothing switches to it.

```lex
%x QUOTE
   ^^^^^ unused-condition
%%
<*>.|\\n  ECHO;
```
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Declared, Declares, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    spec = analysis.patterns.spec
    with_rules = {name for rule in spec.rules for name in rule.conditions}
    for name, entered in spec.conditions[1:]:
        if not entered or name not in with_rules:
            message = f"No rule is active in {code(name)}." if entered else f"Nothing here switches to {code(name)}."
            site = Declared(Declares.CONDITION, name)
            yield Diagnostic(Code.UNUSED_CONDITION, Severity.HINT, message, site, subject=name)


CHECK = LexerCheck(Code.UNUSED_CONDITION, Stage.RULES, check)
