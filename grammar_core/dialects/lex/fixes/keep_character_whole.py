"""Rewrites a repetition or a class so that it matches whole characters of UTF-8, and not their bytes.

```lex
%%
é+  return 1;
[a-zßà-ö]  return 2;
```

```lex
%%
(é)+  return 1;
([a-z]|ß|\\xC3[\\xA0-\\xB6])  return 2;
```

It is not offered for a class with `^`, `{-}` or `{+}`, nor for a range that starts in ASCII.
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lex.wide_characters import SPLIT_CHARACTER, split_characters
from grammar_core.dialects.quick_fix import QuickFix, TextChange


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    for span, _, whole in split_characters(file.source):
        if span == diagnostic.place and whole:
            yield TextChange(f"Match whole characters: {code(whole, 40)}", (Edit(*span, whole),))


FIX = QuickFix("keep-character-whole", (SPLIT_CHARACTER,), propose)
