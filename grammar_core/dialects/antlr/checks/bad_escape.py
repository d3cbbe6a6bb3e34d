r"""An ANTLR string or set has an escape that ANTLR does not know.

```antlr
lexer grammar G;
QUOTE : '\"' ;
         ^^ bad-escape
```

Both take `\n`, `\r`, `\t`, `\b`, `\f`, `\\`, `\u00E9` and `\u{1F600}`. A string also takes `\'`, and a set `\]`, `\-`,
`\p{Letter}` and `\P{Letter}`. `mend-escape` writes what was most likely meant.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from grammar_core.base.wording import closest, code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.reporting import error, part_of
from grammar_core.dialects.antlr.tokens import STRING
from grammar_core.dialects.antlr.unicode_properties import names_like
from grammar_core.model.chars import UNICODE

_ESCAPE = re.compile(r"\\(?:u\{(?P<long>[0-9a-fA-F]+)\}|(?P<short>u[0-9a-fA-F]{0,4})|[pP]\{(?P<property>[^}]*)\}|.)")
_FARTHEST_BRACE = 12
"""ANTLR measures the digits of `\\u{…}` from the start of the string."""


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    for base, _, body in bodies_of(file.source.tree):
        for literal in body.literals:
            for start, end, message in _faults(literal.name) if "\\" in literal.name else ():
                is_as_written = literal.end - literal.start == len(literal.name)
                yield error(CHECK.code, base, part_of(literal, start, end) if is_as_written else literal, message)


@lru_cache(maxsize=4096)
def _faults(literal: str) -> list[tuple[int, int, str]]:
    in_set = literal[0] == "["
    pieces = [(0, len(literal))] if in_set else [match.span() for match in re.finditer(STRING, literal)]
    return [
        (*escape.span(), message)
        for start, end in pieces
        for escape in _ESCAPE.finditer(literal, start, end)
        if (message := _objection(escape, in_set))
    ]


def _objection(escape: re.Match[str], in_set: bool) -> str:
    shown = code(escape[0], 30)
    if escape["long"]:
        if int(escape["long"], 16) >= UNICODE:
            return f"{shown} is past the last Unicode character, `\\u{{10FFFF}}`."
        is_far = not in_set and escape.end() - escape.pos > _FARTHEST_BRACE
        return f"ANTLR takes {shown} only at the start of a string. Give it a string of its own." if is_far else ""
    if escape["short"]:
        return "" if len(escape["short"]) == 5 else "`\\u` needs four hexadecimal digits, or digits in braces."
    if escape["property"] is not None:
        if not in_set:
            return f"{shown} works only in a set, as in {code(f'[{escape[0]}]', 32)}."
        known = names_like(escape["property"])
        guess = closest(escape["property"].rpartition("=")[2].lower(), known or ())
        advice = f" The nearest is {code(guess.title())}." if guess else ""
        return "" if known is None else f"ANTLR knows no Unicode property {code(escape['property'], 30)}.{advice}"
    letter = escape[0][1]
    if letter in "btnfr\\" or letter in ("]-" if in_set else "'"):
        return ""
    if letter.isalnum():
        return f"ANTLR has no escape {shown}. For a backslash, write `\\\\`."
    return f"{code(letter)} needs no backslash in a {'set' if in_set else 'string'}, and ANTLR refuses one."


CHECK = SourceCheck("bad-escape", check)
