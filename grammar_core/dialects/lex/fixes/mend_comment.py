"""Puts a comment where flex takes it for one: on a line of its own, in `/* */`, and indented among the rules.

```lex
DIGIT [0-9] /* decimal */
%%
// numbers
{DIGIT}+  return NUM;
```

```lex
/* decimal */
DIGIT [0-9]
%%
 /* numbers */
{DIGIT}+  return NUM;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import LINE_END, line_end, line_start
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lex.blocks import LexSection
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code

_COMMENT = re.compile(r"[ \t]*(?://(?P<line>[^\r\n]*)|/\*)")


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    tree, text = file.source.tree, file.text
    found = _COMMENT.match(text, diagnostic.place.start)
    if not found or "*/" in (found["line"] or ""):
        return
    start, end = line_start(text, found.start()), line_end(text, found.start())
    before = text[start : found.start()]
    comment = text[found.start() : end].strip() if found["line"] is None else f"/* {found['line'].strip()} */"
    if tree.block_at(found.start()).state is LexSection.RULES:
        if not before.strip():
            yield TextChange("Make it an indented `/* */` comment", (Edit(start, end, (before or " ") + comment),))
    elif not before:
        yield TextChange("Make it a `/* */` comment", (Edit(start, end, comment),))
    elif comment.endswith("*/") and (newline := LINE_END.search(text)):
        moved = comment + newline[0] + before.rstrip()
        yield TextChange("Move the comment to a line of its own", (Edit(start, end, moved),))


FIX = QuickFix("mend-comment", (Code.SYNTAX_ERROR, Code.BAD_DECLARATION), propose)
