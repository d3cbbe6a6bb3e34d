"""Ends each alternative of an ANTLR entry rule with `EOF`, so that the parser reads all of its input.

```antlr
grammar G;
file : 'a'+ | 'b' EOF ;
```

```antlr
grammar G;
file : 'a'+ EOF | 'b' EOF ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.causes import AntlrSlip
from grammar_core.dialects.antlr.rule_facts import facts_of
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.syntax.nodes import Kind


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    tree = file.source.tree
    index = tree.index_at(diagnostic.place.start)
    block, base, facts = tree.blocks[index], tree.starts[index], facts_of(file.analysis.history, file.grammar.rules)
    if not block.rule or block.rule.name in facts.users or diagnostic.cause is not AntlrSlip.NO_EOF:
        return
    edits = []
    for node, alternative in zip(block.node.all(Kind.ALTERNATIVE), block.rule.alternatives, strict=True):
        if not facts.can_take_eof(alternative):
            elements = [element for element in node.children if element.kind is not Kind.TITLE]
            end = base + (elements[-1].end if elements else node.start)
            is_before_label = not elements and bool(node.children)
            edits.append(Edit(end, end, "EOF " if is_before_label else " EOF"))
    yield TextChange("End each alternative with `EOF`", tuple(edits))


FIX = QuickFix("add-eof", ("misplaced-eof",), propose)
