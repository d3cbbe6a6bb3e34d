"""Imports an undefined terminal that Lark's `common` library has.

```lark
start: NUMBER+
```

```lark
start: NUMBER+
%import common.NUMBER
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import LINE_END, line_end
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lark.modules import library_text
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    name, tree = diagnostic.subject, file.source.tree
    if not re.search(rf"^{re.escape(name)}\s*:", library_text("common"), re.M):
        return
    newline = found[0] if (found := LINE_END.search(file.text)) else "\n"
    ends = [base + block.node.end for base, block in tree.placed() if block.node.name == "%import"]
    at = line_end(file.text, ends[-1] if ends else len(file.text.rstrip()))
    yield TextChange(f"Import {code(name)} from `common`", (Edit(at, at, f"{newline}%import common.{name}"),))


FIX = QuickFix("import-common", (Code.UNDEFINED_SYMBOL,), propose)
