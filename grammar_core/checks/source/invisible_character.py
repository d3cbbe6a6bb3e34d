"""A character that looks like a blank, or like nothing, stands where the generator does not take it for one.

The gap between the two tokens here is a no-break space, as a text pasted from a web page or a slide often has:

```yacc
%%
sum: 'x'\u00a0'+' ;
        ^ invisible-character
```

It is an error where the generator refuses the character, and a note where the character becomes part of a name or a
pattern. A character that splits a word, or makes its line unreadable, is a `syntax-error`. The fix `replace-invisible`
mends a whole file at once. [Dialects](dialects.md#invisible-characters) lists what each generator takes, and covers the
byte order mark.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.INVISIBLE_CHARACTER)
