"""An alternative of a typed rule has no action, and the default, `$$ = $1`, does not give a value of that type.

```yacc
%union { int number; }
%token <number> NUM
%type <number> atom
%%
atom: NUM | '(' atom ')' ;
            ^^^^^^^^^^^^ default-action
```

An empty alternative has no `$1` at all, so its value is undefined.
"""

from collections.abc import Iterator

from grammar_core.dialects.yacc.generators import Fault
from grammar_core.dialects.yacc.value_faults import DEFAULT_ACTION, UNTYPED_VALUE
from grammar_core.dialects.yacc.yacc_file import YaccFile, yacc_check


def find(file: YaccFile) -> Iterator[Fault]:
    reported = {fault.subject for fault in file.own_value_faults(UNTYPED_VALUE) if fault.subject}
    return (fault for fault in file.own_value_faults(DEFAULT_ACTION) if fault.subject not in reported)


CHECK = yacc_check(DEFAULT_ACTION, find)
