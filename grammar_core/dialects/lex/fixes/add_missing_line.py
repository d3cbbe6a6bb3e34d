"""Adds what a flex file lacks: a `%%`, the `%option c++` for `yyclass`, or the last line break.

```lex
%option noyywrap
[0-9]+  return NUM;
```

```lex
%option noyywrap
%%
[0-9]+  return NUM;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.lines import LINE_END, line_start
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lex.causes import LexSlip
from grammar_core.dialects.lex.checks.clashing_options import CODE as CLASHING_OPTIONS
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    text, tree = file.text, file.source.tree
    newline = found[0] if (found := LINE_END.search(text)) else "\n"
    index = tree.index_at(diagnostic.place.start)
    if diagnostic.cause is LexSlip.NO_LINE_BREAK:
        yield TextChange("Add the line break", (Edit(len(text), len(text), newline),))
    elif diagnostic.subject == "yyclass":
        at = tree.starts[index] + tree.blocks[index].node.start
        yield TextChange("Add `%option c++`", (Edit(at, at, f"%option c++{newline}"),))
    elif diagnostic.cause in (LexSlip.RULE_TOO_EARLY, LexSlip.CODE_TOO_EARLY):
        while diagnostic.cause is LexSlip.CODE_TOO_EARLY and tree.blocks[index - 1].node.kind is Kind.CODE:
            index -= 1
        at = line_start(text, tree.starts[index] + tree.blocks[index].node.start)
        yield TextChange("Add `%%`", (Edit(at, at, f"%%{newline}"),))


FIX = QuickFix("add-missing-line", (Code.SYNTAX_ERROR, CLASHING_OPTIONS), propose)
