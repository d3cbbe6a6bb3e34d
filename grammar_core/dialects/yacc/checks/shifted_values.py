"""The `$n` after a mid-rule action do not fit, and would if they counted that action, as Yacc does.

```yacc
%union { int number; }
%token <number> NUM
%type <number> sum
%%
sum: NUM { trace(); } '+' NUM { $$ = $1 + $3; } ;
         ^ shifted-values
```
"""

from grammar_core.dialects.yacc.value_faults import SHIFTED_VALUES
from grammar_core.dialects.yacc.yacc_file import yacc_check

CHECK = yacc_check(SHIFTED_VALUES, lambda file: file.own_value_faults(SHIFTED_VALUES))
