"""flex works on bytes, so a repetition or a class takes a character beyond ASCII apart.

```lex
%%
é+      return 1;
^ split-character
[aüö]   return 2;
^^^^^ split-character
```

In UTF-8 `é` is two bytes, and `é+` repeats only the second: it matches `éé` as two tokens. The class matches one byte,
and so half a `ü`. Every check and every run reads the patterns as flex does. The fix `keep-character-whole` puts
brackets round the repeated character, and turns the class into alternatives.
"""

from collections.abc import Iterator

from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lex.wide_characters import SPLIT_CHARACTER, split_characters
from grammar_core.model.codes import Severity


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    for split in () if file.text.isascii() else split_characters(file.source):
        yield Diagnostic(SPLIT_CHARACTER, Severity.INFORMATION, split.message, split.span)


CHECK = SourceCheck(SPLIT_CHARACTER, check)
