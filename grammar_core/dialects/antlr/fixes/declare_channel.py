"""Declares the channel that a command of an ANTLR lexer grammar names.

```antlr
lexer grammar G;
NOTE : '#' -> channel(NOTES) ;
```

```antlr
lexer grammar G;
channels { NOTES }
NOTE : '#' -> channel(NOTES) ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import newline_of
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.units import declarations, kind_of
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Placed


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    tree, name = file.source.tree, diagnostic.subject
    index = tree.index_at(diagnostic.place.start)
    body = tree.blocks[index].meaning
    commands = body.commands if isinstance(body, Body) else ()
    channels = [command.argument for command in commands if command.argument and command.name == "channel"]
    if kind_of(tree) != "lexer" or all(Placed(tree.starts[index], node).span != diagnostic.place for node in channels):
        return
    if lists := declarations(tree, "channels"):
        end, text = lists[0].base + lists[0].node.children[-2].end, f", {name}"
    else:
        end, text = declarations(tree, "lexer")[0].span.end, f"{newline_of(file.text)}channels {{ {name} }}"
    yield TextChange(f"Declare the channel {code(name)}", (Edit(end, end, text),))


FIX = QuickFix("declare-channel", (Code.UNDEFINED_SYMBOL,), propose, rank=15)
