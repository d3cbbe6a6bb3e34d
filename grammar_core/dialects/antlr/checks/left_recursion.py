"""ANTLR also refuses direct left recursion that it cannot turn into a loop: with code before it, with arguments or
options on it, or in a rule that has arguments, `throws`, or options in a bracket.

```antlr
grammar G;
sum : {on()}? sum '+' 'x' | 'x' ;
      ^^^^^^^ left-recursion
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.direct_recursion import obstacle_in_rule
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import TERMS, Kind, Node, Placed
from grammar_core.syntax.tree import Block


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    for base, block in file.source.tree.placed():
        if block.rule and block.rule.name in block.uses:
            for node, message in _obstacles(block):
                yield Diagnostic(CHECK.code, Severity.ERROR, message, Placed(base, node).span, subject=block.rule.name)


def _obstacles(block: Block) -> Iterator[tuple[Node, str]]:
    rule, name = block.node, code(block.node.name)
    loops = [
        (alternative, first)
        for alternative in rule.all(Kind.ALTERNATIVE)
        if (first := alternative.first(*TERMS)) and first.kind is Kind.SYMBOL and first.name == rule.name
    ]
    if loops and (obstacle := obstacle_in_rule(block)):
        node, what = obstacle
        yield node, f"{name} is left-recursive, so it cannot have {what}.\nWrite the recursion as a repetition."
        return
    for alternative, first in loops:
        action = alternative.first(Kind.MODIFIER)
        if action and action.start < first.start:
            yield action, f"Code cannot come before the left recursion of {name}.\nMove it behind the first {name}."
        elif extra := first.first(Kind.CODE, Kind.TAG):
            yield extra, f"A left-recursive use of {name} cannot have arguments or options."


CHECK = SourceCheck(Code.LEFT_RECURSION, check)
