"""Lark starts at the rule `start` unless its caller names another, so a name that is nearly that gets a note.

```lark
strat: "a"+
^^^^^ doubtful-notation
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import closest, code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.diagnostics import doubt


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    has_start = any(rule.name == "start" for rule in file.grammar.rules)
    if not has_start and (name := closest("start", file.grammar.starts)):
        message = f"There is no rule `start`, so Lark refuses this unless it is given {code(f'start={name!r}')}."
        yield doubt(message, file.source.locate(Declared(Declares.SYMBOL, name)))


CHECK = SourceCheck(Code.DOUBTFUL_NOTATION, check)
