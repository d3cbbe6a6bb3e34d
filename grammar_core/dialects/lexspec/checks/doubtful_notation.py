"""In regular definitions, a `+` right after a term is read as "one or more", and only names in capitals are tokens.
A `^` and a full-width bracket stand for themselves.

```lexspec
letter = [a-z]
digit = [0-9]
NAME = letter (letter+digit)*
               ^^^^^^^ doubtful-notation
```
"""

from grammar_core.checks.source_check import SourceCheck
from grammar_core.dialects.doubt import notes_of
from grammar_core.dialects.lexspec.doubts import doubts_about
from grammar_core.model.codes import Code

CHECK = SourceCheck(Code.DOUBTFUL_NOTATION, lambda file: notes_of(doubts_about(file)))
