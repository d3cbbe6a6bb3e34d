"""Puts quotes around an option's value, or around a pattern of bare characters that flex takes for operators.

```lex
%option prefix=calc
%%
<=  return LE;
```

```lex
%option prefix="calc"
%%
"<="  return LE;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    tree, (start, end) = file.source.tree, diagnostic.place
    index = tree.index_at(start)
    base, node = tree.starts[index], tree.blocks[index].node
    if node.name == "%option" and file.text[base:start].rstrip().endswith("=") and file.text[start] != "/":
        text = file.text[start:end].strip("'\"")
    elif (pattern := node.first(Kind.PATTERN)) and re.fullmatch(r'[^\w\s"\\]{1,4}', pattern.name):
        start, end, text = base + pattern.start, base + pattern.end, pattern.name
    else:
        return
    quoted = f'"{text}"'
    yield TextChange(f"Write {code(quoted, 40)}", (Edit(start, end, quoted),))


FIX = QuickFix("quote-text", (Code.SYNTAX_ERROR, Code.BAD_DECLARATION), propose)
