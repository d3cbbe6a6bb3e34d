"""An action uses a value that has no type, in a grammar whose values have types.

```yacc
%union { int number; }
%token <number> NUM
%%
sum: NUM { $$ = $1; } | sum '+' NUM { $$ = $1 + $3; } ;
           ^^ untyped-value
```

Declare the type with `%type`, or write it into the reference, as in `$<number>2`. A symbol is reported once, and its
other uses are listed with it. One `$<type>` in a grammar with no types makes Bison want them everywhere.
"""

from collections.abc import Iterator

from grammar_core.dialects.yacc.generators import BISON_REFUSES, Fault
from grammar_core.dialects.yacc.value_faults import UNTYPED_VALUE, as_related
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check


def find(file: YaccFile) -> Iterator[Fault]:
    by_symbol: dict[object, list[Fault]] = {}
    for fault in file.own_value_faults(UNTYPED_VALUE):
        by_symbol.setdefault(fault.subject or fault.span, []).append(fault)
    for faults in by_symbol.values():
        # A new rule that lacks its `%type` is best shown in that rule.
        first = next((fault for fault in faults if file.tree.text.startswith("$$", fault.span.start)), faults[0])
        yield first._replace(related=tuple(as_related(fault) for fault in faults if fault is not first))
    if not file.types.are_required and file.has_sound_declarations and "$<" in file.tree.text:
        yield from _mixed(file)


def _mixed(file: YaccFile) -> Iterator[Fault]:
    uses = [(base, use) for base, rule in file.rules for flow in rule.flows for use in flow.uses]
    faults = {
        bool(use.reference.tag): Fault(UNTYPED_VALUE, BISON_REFUSES, "This has none", use.span).shifted(base)
        for base, use in reversed(uses)
    }
    if len(faults) == 2:
        message = "This names a type, but no types are declared and other values have none."
        yield faults[True]._replace(cause=message, related=(as_related(faults[False]),))


CHECK = yacc_check(UNTYPED_VALUE, find)
