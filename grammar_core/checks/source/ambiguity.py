"""An input has two parses, and ANTLR or Lark's Earley parser takes one of them in silence.

```antlr
grammar G;
file : stat* last? EOF ;
stat : 'break' | 'go' ;
last : 'break' | 'return' ;
       ^^^^^^^ ambiguity
```

The note is on the alternative that loses. It has a shortest input that shows the ambiguity, the parse that the tool
takes, and the other one. gramlens has run that input. `gramlens explain` draws both trees.
[Ambiguity and lookahead](ambiguity.md) has the kinds, and what is left out.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.AMBIGUITY)
