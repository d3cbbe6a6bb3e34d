"""Adds one to each `$n` and `@n` that a new mid-rule action has displaced.

```yacc
%union { int number; }
%token <number> NUM
%type <number> sum
%%
sum: NUM { trace(); } '+' NUM { $$ = $1 + $3; } ;
```

```yacc
%union { int number; }
%token <number> NUM
%type <number> sum
%%
sum: NUM { trace(); } '+' NUM { $$ = $1 + $4; } ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.dialects.yacc.value_faults import SHIFTED_VALUES
from grammar_core.dialects.yacc.yacc_file import yacc_file


def propose(checked: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    base, rule = yacc_file(checked).rule_at(diagnostic.place.start)
    flow, place = next(
        (flow, place)
        for flow in rule.flows
        for place, element in enumerate(flow.elements, 1)
        if base + element.start == diagnostic.place.start
    )
    edits = tuple(
        Edit(base + span.end - len(reference.target), base + span.end, str(number + 1))
        for span, reference, _, _ in rule.bindings(flow.elements)
        if (number := reference.number or 0) >= place
    )
    yield TextChange("Count this action in the numbers after it", edits)


FIX = QuickFix("renumber-values", (SHIFTED_VALUES,), propose)
