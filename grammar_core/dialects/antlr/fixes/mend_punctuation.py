"""Puts in the `;` or the `:` that an ANTLR rule lacks.

```antlr
grammar G;
list : NAME+ EOF
NAME : [a-z]+ ;
```

```antlr
grammar G;
list : NAME+ EOF ;
NAME : [a-z]+ ;
```

The `;` is placed like that of the nearest rule with as many lines, one or several.
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import LINE_END, indentation, line_end, newline_of
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.causes import MissingColon
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.causes import MissingSemicolon
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    if isinstance(diagnostic.cause, MissingColon):
        yield TextChange("Add `:`", (Edit(diagnostic.place.end, diagnostic.place.end, " :"),))
    elif isinstance(diagnostic.cause, MissingSemicolon):
        yield TextChange("Add `;`", (_semicolon(file, file.source.tree.index_at(diagnostic.place.start)),))


def _semicolon(file: CheckedFile, index: int) -> Edit:
    tree, text = file.source.tree, file.text

    def is_tall(number: int) -> bool:
        block = tree.blocks[number]
        return bool(LINE_END.search(block.text, block.node.start, block.node.end))

    end = tree.starts[index] + tree.blocks[index].node.end
    models = [
        number
        for number, block in enumerate(tree.blocks)
        if block.node.kind in (Kind.RULE, Kind.TOKEN_RULE)
        and block.node.all(Kind.TERMINATOR)
        and is_tall(number) == is_tall(index)
    ]
    if not models:
        return Edit(end, end, " ;")
    model = min(models, key=lambda number: abs(number - index))
    semicolon = tree.starts[model] + tree.blocks[model].node.all(Kind.TERMINATOR)[0].start
    margin, rest = indentation(text, semicolon), text[end : line_end(text, end)].strip()
    if margin is not None and (not rest or rest.startswith("//")):
        return Edit(line_end(text, end), line_end(text, end), f"{newline_of(text)}{margin};")
    return Edit(end, end, " ;" if text[semicolon - 1].isspace() else ";")


FIX = QuickFix("mend-punctuation", (Code.SYNTAX_ERROR,), propose, rank=5)
