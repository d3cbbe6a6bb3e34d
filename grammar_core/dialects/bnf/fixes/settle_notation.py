"""Says which meaning a doubtful notation has, by respelling it or by a comment. Each meaning is one offer.

```grammar
List -> item Rest
Rest -> , item Rest | empty
```

```grammar
List -> item Rest
Rest -> , item Rest | ε
```

The likeliest meaning comes first, and `--apply` takes that unless `--choice` names another.
"""

from collections.abc import Iterator

from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.bnf.doubts.search import doubts_about
from grammar_core.dialects.bnf.writer import BnfWriter
from grammar_core.dialects.doubt import settlements
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code


def propose(file: CheckedFile, note: Diagnostic) -> Iterator[TextChange]:
    writer = BnfWriter(file.source)
    return settlements(doubts_about(file), note, writer, writer.keeps_markup)


FIX = QuickFix("settle-notation", (Code.DOUBTFUL_NOTATION,), propose, may_uncover=True)
