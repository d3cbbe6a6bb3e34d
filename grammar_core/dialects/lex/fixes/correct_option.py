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
from grammar_core.base.wording import code, guess_in
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.codes import Code
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.syntax.diagnostics import TextDiagnostic


def propose(file: CheckedFile, diagnostic: TextDiagnostic) -> Iterator[TextChange]:
    written, guess = file.text[slice(*diagnostic.span)], guess_in(diagnostic.message)
    if guess and re.fullmatch(r"%?[-+\w]+", written):
        yield TextChange(f"Change {code(written)} to {code(guess)}", (Edit(*diagnostic.span, guess),))


FIX = QuickFix(
    "correct-option",
    (
        Code.SYNTAX_ERROR,
        Code.BAD_DECLARATION,
    ),
    propose,
)
