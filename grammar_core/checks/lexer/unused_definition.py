"""No rule uses a definition or a fragment.

```lexspec
digit = [0-9]
^^^^^ unused-definition
ANY   = .|'\\n'
```
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.lexspec import names_in_use
from grammar_core.model.sites import InLexer, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    spec = analysis.patterns.spec
    used = names_in_use(spec).union(token.name for token in analysis.grammar.tokens if analysis.grammar.rules)
    is_library = not analysis.grammar.rules and all(rule.fragment for rule in spec.rules)
    for number, rule in enumerate(spec.rules):
        if rule.fragment and rule.name not in used and not is_library:
            message = f"No rule uses {code(rule.name)}."
            yield Diagnostic(Code.UNUSED_DEFINITION, Severity.HINT, message, InLexer(number), subject=rule.name)


CHECK = LexerCheck(Code.UNUSED_DEFINITION, Stage.RULES, check)
