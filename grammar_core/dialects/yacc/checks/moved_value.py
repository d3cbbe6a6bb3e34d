"""Under `api.value.automove`, a value is used a second time, when the first use has moved it away.

```yacc
%language "c++"
%define api.value.type variant
%define api.value.automove
%token <std::string> WORD
%type <std::string> twice
%%
twice: WORD { $$ = $1 + $1; } ;
                        ^^ moved-value
```
"""

from grammar_core.dialects.yacc.value_faults import MOVED_VALUE
from grammar_core.dialects.yacc.yacc_file import yacc_check

CHECK = yacc_check(MOVED_VALUE, lambda file: file.own_value_faults(MOVED_VALUE))
