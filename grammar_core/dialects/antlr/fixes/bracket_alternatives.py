"""Puts the alternatives of an ANTLR lexer rule in brackets, so that the commands at its end hold for all of them.

```antlr
lexer grammar G;
SPACE : ' ' | '\\t' -> skip ;
```

```antlr
lexer grammar G;
SPACE : ( ' ' | '\\t' ) -> skip ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.syntax.cursor import nodes_at
from grammar_core.syntax.nodes import Kind, Placed


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    base, rule = nodes_at(file.source, diagnostic.place.start)[0]
    alternatives = rule.all(Kind.ALTERNATIVE)
    last = alternatives[-1].children
    if len(alternatives) > 1 and len(last) > 1 and Placed(base, last[-1]).span == diagnostic.place:
        start, end = base + alternatives[0].start, base + last[-2].end
        yield TextChange("Apply the commands to all alternatives", (Edit(start, start, "( "), Edit(end, end, " )")))


FIX = QuickFix("bracket-alternatives", ("bad-command",), propose)
