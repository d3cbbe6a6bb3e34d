"""Writes `%empty` in an empty alternative.

```yacc
%%
list: %empty | list sign 'x' ;
sign: '-' | ;
```

```yacc
%%
list: %empty | list sign 'x' ;
sign: '-' | %empty ;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.checks.unmarked_empty import UNMARKED_EMPTY

_SAYS_EMPTY = re.compile(r"[ \t]*(/\*\s*(?:empty|nothing)\s*\*/)", re.I)


def propose(checked: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    start, end = diagnostic.place
    if checked.text[start] not in ":|":
        edit = Edit(start, start, "%empty ")
    elif comment := _SAYS_EMPTY.match(checked.text, end):
        edit = Edit(*comment.span(1), "%empty")
    else:
        edit = Edit(end, end, " %empty")
    yield TextChange("Write `%empty`", (edit,))


FIX = QuickFix("mark-empty", (UNMARKED_EMPTY,), propose)
