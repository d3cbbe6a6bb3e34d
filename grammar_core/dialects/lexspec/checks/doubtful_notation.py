"""In regular definitions, a `+` right after a name is read as "one or more", and only names in capitals are tokens.

```lexspec
letter = [a-z]
digit = [0-9]
NAME = letter (letter+digit)*
               ^^^^^^^ doubtful-notation
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.model.findings import Code
from grammar_core.syntax.diagnostics import TextDiagnostic, doubt
from grammar_core.syntax.nodes import Kind, Placed

_TIGHT_PLUS = re.compile(r"\b(\w++)\+(?=(\w+))")


def check(file: CheckedFile) -> Iterator[TextDiagnostic]:
    tree = file.source.tree
    rules = [Placed(base, block.node) for base, block in tree.placed() if block.node.kind is Kind.TOKEN_RULE]
    names = {rule.node.name for rule in rules}
    if rules and not any(map(str.isupper, names)):
        base, last = rules[-1]
        message = "The file has only helpers. A token's name is in capitals."
        yield doubt(message, Placed(base, last.children[0]).span)
    for base, rule in rules:
        for sign in _TIGHT_PLUS.finditer(tree.text, base + rule.start, base + rule.end):
            if sign[1] in names and sign[2] in names:
                message = f"This is read as one or more {code(sign[1])}. For union, put a space before the `+`."
                yield doubt(message, Span(sign.start(), sign.end(1) + 1))


CHECK = SourceCheck(Code.DOUBTFUL_NOTATION, check)
