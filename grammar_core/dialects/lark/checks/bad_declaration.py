"""In Lark, a template's parameter cannot have the name of a rule, and only terminals can be in `%declare`.

```lark
start: pair{item}
pair{item}: item "," item
     ^^^^ bad-declaration
item: "x"
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lark.bodies import is_terminal
from grammar_core.dialects.lark.modules import Module
from grammar_core.model.codes import Code
from grammar_core.syntax.diagnostics import error_at
from grammar_core.syntax.nodes import Kind, Placed


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    module = file.source.meaning
    assert isinstance(module, Module)
    for base, block in module.tree.placed():
        head = block.node.first(Kind.HEAD)
        for node in head.all(Kind.LABEL) if head else ():
            if node.name in module.definitions:
                message = f"{code(node.name)} is a rule already. Give the parameter another name."
                yield error_at(Placed(base, node), Code.BAD_DECLARATION, message)
        for node in block.node.all(Kind.SYMBOL) if block.node.name == "%declare" else ():
            if not is_terminal(node.name):
                message = "`%declare` makes terminals, whose names are in capitals."
                yield error_at(Placed(base, node), Code.BAD_DECLARATION, message)


CHECK = SourceCheck(Code.BAD_DECLARATION, check)
