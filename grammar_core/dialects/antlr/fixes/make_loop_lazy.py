"""Lets a loop over `.` in ANTLR stop at the first place where the rest can match.

```antlr
lexer grammar G;
COMMENT : '/*' .* '*/' ;
```

```antlr
lexer grammar G;
COMMENT : '/*' .*? '*/' ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    end = diagnostic.place.end
    yield TextChange(f"Stop early, with {code(file.text[end - 1] + '?')}", (Edit(end, end, "?"),))


FIX = QuickFix("make-loop-lazy", ("greedy-wildcard",), propose)
