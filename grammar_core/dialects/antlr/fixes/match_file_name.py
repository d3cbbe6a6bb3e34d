"""Gives an ANTLR grammar the name of its file, here `G.g4`.

```antlr
grammar Calc;
s : 'a' ;
```

```antlr
grammar G;
s : 'a' ;
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.tokens import KEYWORDS, NAME
from grammar_core.dialects.quick_fix import QuickFix, TextChange


def propose(file: CheckedFile, diagnostic: Diagnostic) -> Iterator[TextChange]:
    name = file.base_name.removesuffix(".g4")
    if re.fullmatch(NAME, name) and name not in KEYWORDS:
        yield TextChange(f"Name the grammar {code(name)}", (Edit(*diagnostic.place, name),))


FIX = QuickFix("match-file-name", ("grammar-name",), propose)
