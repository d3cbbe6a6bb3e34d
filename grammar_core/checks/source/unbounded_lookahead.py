"""Two ways of a decision can begin alike for any number of tokens, so ANTLR has to look that far ahead.

```antlr
grammar G;
statement : call '=' NAME | call ;
                            ^^^^ unbounded-lookahead
call : NAME '(' NAME (',' NAME)* ')' ;
NAME : [a-z]+ ;
```

ANTLR still chooses rightly, but it reads the shared part twice, and once more for each level if such decisions nest.
The hint names the shared prefix. `gramlens profile` shows how far real inputs make it look. A decision that is
ambiguous gets no such hint.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.UNBOUNDED_LOOKAHEAD)
