"""Replaces a misspelt ANTLR command, option or `$attribute` by the one that it most resembles.

```antlr
lexer grammar G;
SPACE : ' ' -> skipp ;
```

```antlr
lexer grammar G;
SPACE : ' ' -> skip ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.causes import guess_of
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    if guess := guess_of(diagnostic.cause):
        yield TextChange(f"Change {code(diagnostic.subject)} to {code(guess)}", (Edit(*diagnostic.place, guess),))


FIX = QuickFix("correct-spelling", ("bad-command", "bad-option", Code.BAD_REFERENCE), propose)
