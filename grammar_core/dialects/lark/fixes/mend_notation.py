"""Respells a statement as Lark has it: without single quotes or `;`, with `:` after the name, or with a known name.

```lark
start = 'a' NAME;
NAME: /[a-z]+/
```

```lark
start: "a" NAME
NAME: /[a-z]+/
```

It also gives an import the dot that makes Lark look beside the grammar, as in `%import .words.NAME`.
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.causes import guess_of
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lark.blocks import Import
from grammar_core.dialects.lark.modules import Module
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code

_FOREIGN = re.compile(
    r"""(?P<kept>"(?:[^"\\\r\n]|\\.)*+" | //.* | \#.* | /(?:[^/\\\r\n]|\\.)++/)
    | '(?P<string>(?:[^'\\\r\n]|\\.)++)' | (?P<end>[ \t]*;(?=[ \t]*(?:$|\r|//|\#)))""",
    re.X | re.M,
)
_ARROW = re.compile(r"\A([?!]*\w+)(?:[ \t]*(?:::=|:=|=|->|→)|(?=[ \t]+[\w\"'/(\[][^:]*\Z))")


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    if guess := guess_of(diagnostic.cause):
        name = file.text[slice(*diagnostic.place)]
        yield TextChange(f"Change {code(name)} to {code(guess)}", (Edit(*diagnostic.place, guess),))
    if diagnostic.code == Code.BAD_IMPORT:
        yield from _with_dots(file, diagnostic)
    tree = file.source.tree
    index = tree.index_at(diagnostic.place.start)
    base, node = tree.starts[index], tree.blocks[index].node
    written = file.text[base + node.start : base + node.end]
    mended = _FOREIGN.sub(_respelt, _ARROW.sub(r"\1:", written))
    if mended != written:
        yield TextChange("Write it in Lark's notation", (Edit(base + node.start, base + node.end, mended),))


def _with_dots(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    """Adds the dot to every import from that file, since Lark refuses a mixture."""
    tree, module = file.source.tree, file.source.meaning
    own = tree.blocks[tree.index_at(diagnostic.place.start)].meaning
    if isinstance(own, Import) and isinstance(module, Module) and module.has_lost_its_dot(own):
        places = [
            base + block.node.children[1].start
            for base, block in tree.placed()
            if isinstance(other := block.meaning, Import) and other.module == own.module and not other.is_relative
        ]
        title = f"Import from {code('.' + '.'.join(own.module))}, beside this file"
        yield TextChange(title, tuple(Edit(place, place, ".") for place in places))


def _respelt(found: re.Match[str]) -> str:
    if found["string"] is None:
        return found["kept"] or ""
    quotes = {"\\'": "'", '"': '\\"'}
    return '"' + re.sub(r'\\.|"', lambda match: quotes.get(match[0], match[0]), found["string"]) + '"'


FIX = QuickFix("mend-notation", (Code.SYNTAX_ERROR, Code.BAD_IMPORT, Code.BAD_REFERENCE), propose)
