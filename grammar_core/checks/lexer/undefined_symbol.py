"""In a scanner, a pattern uses a definition that does not exist.

```lex
DIGIT [0-9]
%%
{DIGITS}+  return NUM;
 ^^^^^^ undefined-symbol
```
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.causes import KnownNames
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.lexspec import names_in_use
from grammar_core.model.sites import InLexer, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    spec = analysis.grammar.lexer
    assert spec
    known = {rule.name for rule in spec.rules}
    missing = [(number, name) for number, rule in enumerate(spec.rules) for name in rule.uses if name not in known]
    in_use = names_in_use(spec) if missing else set()
    known_names = KnownNames(known)
    if_unused = analysis.grammar.conventions.severity(Code.UNDEFINED_SYMBOL, Severity.WARNING)
    uses: dict[str, list[InLexer]] = {}
    for number, name in missing:
        uses.setdefault(name, []).append(InLexer(number, name))
    for name, (first, *others) in uses.items():
        cause = known_names.lack(name, f"{code(name)} is not defined.")
        severity = Severity.ERROR if name in in_use else if_unused
        related = tuple((site, "Also used here") for site in others)
        yield Diagnostic(Code.UNDEFINED_SYMBOL, severity, cause, first, related, name)


CHECK = LexerCheck(Code.UNDEFINED_SYMBOL, Stage.NAMES, check)
