"""Some input matches no rule.

```lex
%option nodefault
%%
^^ uncovered-input
[a-z]+  return NAME;
```

flex copies such a character to the output, so this is a hint. Under `%option nodefault` the scanner stops there, and
it is a warning. `add-catch-all` adds a last rule for any character.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code
from grammar_core.model.sites import Declared, Declares, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    spec = analysis.patterns.spec
    if spec.gaps is None or spec.backtracks:
        return
    for name, example in analysis.token_overlap.gaps.items():
        where = f" in {code(name)}" if len(spec.conditions) > 1 else ""
        then = "copies it to the output" if spec.copies_unmatched else "stops there"
        message = f"No rule matches {code(example)}{where}, so the scanner {then}."
        yield Diagnostic(Code.UNCOVERED_INPUT, spec.gaps, message, Declared(Declares.CONDITION, name), subject=name)


CHECK = LexerCheck(Code.UNCOVERED_INPUT, Stage.RULES, check)
