"""A textbook grammar or a `.lexspec` is valid, but may not mean what it was read as, or a part of it was not read.

```grammar
digit → 0 | 1 | ... | 9
                ^^^ doubtful-notation
```

The message says how it was read, and `settle-notation` offers each meaning. Every command prints these notes.
"""

from grammar_core.checks.source_check import SourceCheck
from grammar_core.dialects.bnf.doubts.search import doubts_about
from grammar_core.dialects.doubt import notes_of
from grammar_core.model.codes import Code

CHECK = SourceCheck(Code.DOUBTFUL_NOTATION, lambda file: notes_of(doubts_about(file)))
