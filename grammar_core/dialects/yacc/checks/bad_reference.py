"""An action's `$n` or `$name` stands for no symbol, or a template's arguments do not fit.

```yacc
%%
sum: 'x' '+' 'x' { $$ = $1 + $4; } ;
                             ^^ bad-reference
```
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.BAD_REFERENCE)
