"""Declares a start condition that rules name, as an exclusive one.

```lex
%%
\\"      BEGIN(STR);
<STR>\\" BEGIN(INITIAL);
```

```lex
%x STR
%%
\\"      BEGIN(STR);
<STR>\\" BEGIN(INITIAL);
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import LINE_END
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    tree, name = file.source.tree, diagnostic.subject
    conditions = tree.block_at(diagnostic.place.start).node.all(Kind.CONDITION)
    newline = LINE_END.search(file.text)
    if newline and any(condition.name == name for condition in conditions):
        at = next(base + block.node.start for base, block in tree.placed() if block.node.kind is Kind.SEPARATOR)
        yield TextChange(f"Declare {code('%x ' + name)}", (Edit(at, at, f"%x {name}{newline[0]}"),))


FIX = QuickFix("declare-condition", (Code.UNDEFINED_SYMBOL,), propose, rank=20)
