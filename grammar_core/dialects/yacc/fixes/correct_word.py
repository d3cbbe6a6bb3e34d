"""Replaces a misspelt directive, type, variable, `%code` place or `$name` by the one that the message suggests.

```yacc
%define parse.eror verbose
%%
s: 'x' ;
```

```yacc
%define parse.error verbose
%%
s: 'x' ;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import closest, code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.causes import guess_of
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.checks.undefined_type import UNDEFINED_TYPE
from grammar_core.dialects.yacc.directives import NO_EFFECT
from grammar_core.model.codes import Code

_WORD = re.compile(r"%?[-.\w]+")
_CODES = (Code.SYNTAX_ERROR, Code.BAD_DECLARATION, Code.BAD_REFERENCE, NO_EFFECT, UNDEFINED_TYPE)


def propose(checked: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    guess = guess_of(diagnostic.cause)
    words = _WORD.finditer(checked.text, *diagnostic.place) if guess else ()
    if word := next((word for word in words if closest(word[0], [guess])), None):
        yield TextChange(f"Change {code(word[0])} to {code(guess)}", (Edit(*word.span(), guess),))


FIX = QuickFix("correct-word", _CODES, propose)
