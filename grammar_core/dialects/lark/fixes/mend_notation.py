"""Respells a statement as Lark has it: without single quotes or `;`, with `:` after the name, or with a known name.

```lark
start = 'a' NAME;
NAME: /[a-z]+/
```

```lark
start: "a" NAME
NAME: /[a-z]+/
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code, guess_in
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.findings import Code
from grammar_core.syntax.diagnostics import TextDiagnostic

_FOREIGN = re.compile(
    r"""(?P<kept>"(?:[^"\\\r\n]|\\.)*+" | //.* | \#.* | /(?:[^/\\\r\n]|\\.)++/)
    | '(?P<string>(?:[^'\\\r\n]|\\.)++)' | (?P<end>[ \t]*;(?=[ \t]*(?:$|\r|//|\#)))""",
    re.X | re.M,
)
_ARROW = re.compile(r"\A([?!]*\w+)(?:[ \t]*(?:::=|:=|=|->|→)|(?=[ \t]+[\w\"'/(\[][^:]*\Z))")


def propose(file: CheckedFile, diagnostic: TextDiagnostic) -> Iterator[TextChange]:
    if guess := guess_in(diagnostic.message):
        name = file.text[slice(*diagnostic.span)]
        yield TextChange(f"Change {code(name)} to {code(guess)}", (Edit(*diagnostic.span, guess),))
    tree = file.source.tree
    index = tree.index_at(diagnostic.span.start)
    base, node = tree.starts[index], tree.blocks[index].node
    written = file.text[base + node.start : base + node.end]
    mended = _FOREIGN.sub(_respelt, _ARROW.sub(r"\1:", written))
    if mended != written:
        yield TextChange("Write it in Lark's notation", (Edit(base + node.start, base + node.end, mended),))


def _respelt(found: re.Match[str]) -> str:
    if found["string"] is None:
        return found["kept"] or ""
    quotes = {"\\'": "'", '"': '\\"'}
    return '"' + re.sub(r'\\.|"', lambda sign: quotes.get(sign[0], sign[0]), found["string"]) + '"'


FIX = QuickFix("mend-notation", (Code.SYNTAX_ERROR, Code.BAD_IMPORT, Code.BAD_REFERENCE), propose)
