"""Writes a deprecated directive or variable in today's way. The file may then need a newer Bison.

```yacc
%error-verbose
%define api.prefix "calc"
%%
s: 'x' ;
```

```yacc
%define parse.error verbose
%define api.prefix {calc}
%%
s: 'x' ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.checks.deprecated import find
from grammar_core.dialects.yacc.yacc_file import yacc_file
from grammar_core.model.codes import Code


def propose(checked: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    for fault in find(yacc_file(checked)):
        if fault.span == diagnostic.place and fault.replacement:
            title = f"Write {code(fault.replacement)}"
            if checked.text.startswith("%name", fault.span.start):
                title += " (this renames `YYSTYPE` and `YYLTYPE` too)"
            yield TextChange(title, (Edit(*fault.span, fault.replacement),))


FIX = QuickFix("update-directive", (Code.DEPRECATED,), propose)
