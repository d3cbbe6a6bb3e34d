"""Takes out of a list of start conditions a blank, a comma, or a name that is there twice.

```lex
%x A, B
%%
<A, B>a  ECHO;
<A,A>b   ECHO;
```

```lex
%x A B
%%
<A,B>a  ECHO;
<A>b   ECHO;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    tree, text, (start, end) = file.source.tree, file.text, diagnostic.place
    node, written = tree.block_at(start).node, text[start:end]
    names = [condition.name for condition in node.all(Kind.CONDITION)]
    if names and written.isspace():
        yield TextChange("Remove the blank", (Edit(start, end, ""),))
    elif names and written == ",":
        yield TextChange("Remove the comma", (Edit(start, end, "" if text[end : end + 1].isspace() else " "),))
    elif written in names and len(names) > 1:
        edit = Edit(start, end + 1, "") if text[start - 1] == "<" else Edit(start - 1, end, "")
        yield TextChange(f"Remove this {code(written)}", (edit,))


FIX = QuickFix("mend-conditions", (Code.BAD_DECLARATION, Code.DOUBTFUL_NOTATION), propose)
