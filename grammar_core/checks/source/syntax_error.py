"""The text is not in the file's notation.

```yacc
%%
sum: 'x' | sum '+ 'x' ;
                    ^^^ syntax-error
```

Only the rule with the error is skipped. Until the error is mended, the other findings stay as they were.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.SYNTAX_ERROR)
