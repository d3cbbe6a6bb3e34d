r"""Drops a backslash that ANTLR refuses, or writes the character in a way that ANTLR knows.

```antlr
lexer grammar G;
QUOTE : '\"' ;
BLANK : [\v\d] ;
```

```antlr
lexer grammar G;
QUOTE : '"' ;
BLANK : [\u000B0-9] ;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.syntax.cursor import nodes_at

_CHARACTERS = {"a": r"\u0007", "v": r"\u000B", "e": r"\u001B", "0": r"\u0000"}
_CLASSES = {"d": "0-9", "w": "a-zA-Z0-9_", "s": r" \t\r\n\f"}


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    start, end = diagnostic.place
    escape, after = file.text[start:end], file.text[end : end + 2]
    if len(escape) != 2 or escape == r"\u":
        return
    literal = nodes_at(file.source, start)[-1]
    in_set, letter = file.text[literal.span.start] == "[", escape[1]
    if not letter.isalnum():
        yield TextChange("Remove the backslash", (Edit(start, end, letter),))
    elif letter == "x" and re.fullmatch("[0-9a-fA-F]{2}", after):
        yield _change(start, end + 2, rf"\u00{after}")
    elif letter in _CHARACTERS and not (letter == "0" and after[:1].isdigit()):
        yield _change(start, end, _CHARACTERS[letter])
    elif letter in _CLASSES and in_set:
        yield _change(start, end, _CLASSES[letter])
    yield TextChange("Match a backslash here", (Edit(start, start, "\\"),))


def _change(start: int, end: int, text: str) -> TextChange:
    return TextChange(f"Write {code(text)}", (Edit(start, end, text),))


FIX = QuickFix("mend-escape", ("bad-escape",), propose)
