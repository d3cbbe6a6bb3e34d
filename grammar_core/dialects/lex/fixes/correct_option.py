"""Replaces an unknown flex option or directive by the one that it most resembles.

```lex
%option noyywarp
%%
```

```lex
%option noyywrap
%%
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.causes import guess_of
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    written, guess = file.text[slice(*diagnostic.place)], guess_of(diagnostic.cause)
    if guess and re.fullmatch(r"%?[-+\w]+", written):
        yield TextChange(f"Change {code(written)} to {code(guess)}", (Edit(*diagnostic.place, guess),))


FIX = QuickFix("correct-option", (Code.SYNTAX_ERROR, Code.BAD_DECLARATION), propose)
