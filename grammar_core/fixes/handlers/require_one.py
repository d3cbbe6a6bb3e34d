"""Changes a `*` to `+` in a pattern that should not match the empty string.

```lex
%%
[ \\t]*$  ;
```

```lex
%%
[ \\t]+$  ;
```

It is offered only where the pattern has one `*`.
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target, respelling
from grammar_core.model.codes import Code
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind

_IN_REGEX = re.compile(r"\\.|\[(?:\\.|[^\]])*\]|(\*)")


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if not target.diagnostic:
        return
    tree = document.source.tree
    index = tree.index_at(target.diagnostic.place.start)
    base, rule = tree.starts[index], tree.blocks[index].node
    is_inline = rule.kind is Kind.RULE
    stars = []
    for node in rule.walk():
        if node.children or (is_inline and base + node.start != target.diagnostic.place.start):
            continue
        if node.kind is Kind.OPERATOR and node.name == "*":
            stars.append(base + node.start)
        elif node.kind in (Kind.LITERAL, Kind.SYMBOL) and node.name.startswith("/"):
            stars += [base + node.start + match.start() for match in _IN_REGEX.finditer(node.name) if match[1]]
    if len(stars) == 1:
        yield respelling("Change `*` to `+`", [Edit(stars[0], stars[0] + 1, "+")], Code.EMPTY_MATCH)


FIX = Fix("require-one", propose, rank=145, codes=(Code.EMPTY_MATCH,))
