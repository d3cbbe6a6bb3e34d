"""A value that has a `%destructor` is not used, so that it leaks; or is not set, so that garbage may be freed.

```yacc
%union { char *text; }
%token <text> WORD
%destructor { free($$); } <text>
%%
pair: WORD WORD { keep($2); } ;
      ^^^^ unused-value
```

With no `%destructor`, a mid-rule value that is read but never set gets a note, and one that is set but never read a
hint.
"""

from grammar_core.dialects.yacc.value_faults import UNUSED_VALUE
from grammar_core.dialects.yacc.yacc_file import yacc_check

CHECK = yacc_check(UNUSED_VALUE, lambda file: file.own_value_faults(UNUSED_VALUE))
