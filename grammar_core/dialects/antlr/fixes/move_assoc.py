"""Moves `<assoc=…>` from an operator to the start of its alternative, where ANTLR heeds it.

```antlr
grammar G;
e : e '^'<assoc=right> e | 'x' ;
```

```antlr
grammar G;
e : <assoc=right> e '^' e | 'x' ;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.syntax.cursor import nodes_at
from grammar_core.syntax.nodes import Kind


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    around = nodes_at(file.source, diagnostic.place.start)
    alternative = next((placed for placed in around if placed.node.kind is Kind.ALTERNATIVE), None)
    tag = around[-1]
    is_assoc = re.fullmatch(r"<\s*assoc\s*=\s*\w+\s*>", tag.node.name)
    if not alternative or not is_assoc or around[0].node.kind is not Kind.RULE:
        return
    start, end = tag.span
    blank = " " if file.text[start - 1].isalnum() and file.text[end : end + 1].isalnum() else ""
    edits = [Edit(start, end, blank)]
    if not alternative.node.first(Kind.TAG):
        edits.insert(0, Edit(alternative.span.start, alternative.span.start, f"{tag.node.name} "))
    yield TextChange(f"Move {code(tag.node.name)} to the start of the alternative", tuple(edits))


FIX = QuickFix("move-assoc", ("bad-option",), propose)
