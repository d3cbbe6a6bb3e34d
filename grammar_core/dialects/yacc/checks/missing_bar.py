"""The values of an alternative do not fit, and would fit if a `|` split it in two.

```yacc
%union { int number; }
%token <number> DAYS
%token NEVER
%type <number> delay
%%
delay: NEVER { $$ = 0; }
       DAYS  { $$ = $1; }
       ^^^^ missing-bar
     ;
```

A lost `|` leaves the syntax whole, so Bison complains only of types, if at all. This diagnostic replaces all those
complaints, and is as severe as the worst of them.
"""

from grammar_core.dialects.yacc.value_faults import MISSING_BAR
from grammar_core.dialects.yacc.yacc_file import yacc_check

CHECK = yacc_check(MISSING_BAR, lambda file: file.own_value_faults(MISSING_BAR))
