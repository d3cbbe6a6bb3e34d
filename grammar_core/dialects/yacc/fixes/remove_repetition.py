"""Removes a declaration, or a name in one, that only repeats an earlier one.

```yacc
%token NUM WORD
%token PLUS NUM
%%
s: NUM PLUS WORD ;
```

```yacc
%token NUM WORD
%token PLUS
%%
s: NUM PLUS WORD ;
```
"""

import re
from collections.abc import Iterator
from itertools import chain

from grammar_core.base.edits import Span
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.checks import bad_declaration, no_effect
from grammar_core.dialects.yacc.directives import NO_EFFECT
from grammar_core.dialects.yacc.yacc_file import yacc_file
from grammar_core.editing.lines import removal
from grammar_core.model.codes import Code

_SEMICOLON = re.compile(r"[ \t]*;")


def propose(checked: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    file, (start, end) = yacc_file(checked), diagnostic.place
    faults = chain(bad_declaration.find(file), no_effect.find(file))
    if any(fault.span == diagnostic.place and fault.replacement == "" for fault in faults):
        if checked.text[start] == "%" and (semicolon := _SEMICOLON.match(checked.text, end)):
            end = semicolon.end()
        yield TextChange("Remove the repetition", (removal(checked.text, Span(start, end)),))


FIX = QuickFix("remove-repetition", (Code.BAD_DECLARATION, NO_EFFECT), propose)
