"""In ANTLR, a rule that declares parameters needs arguments at each use, and no other rule takes any.

```antlr
grammar G;
s : item[1] ;
    ^^^^ bad-reference
item : 'a' ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.details import AttributeRole
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.scopes import attribute_names, is_left_recursive, parser_rules
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    rules = parser_rules(lexer_of(file.source).units)
    # Left recursion and parameters do not go together, and that is reported at the rule.
    callable_rules = {name: body for name, body in rules.items() if body.alternatives}
    needy = {name for name, body in callable_rules.items() if body.has_parameters}
    needy -= {name for name in needy if is_left_recursive(name, rules[name])}
    for base, block, body in bodies_of(file.source.tree):
        for call in body.calls_with_arguments:
            callee = callable_rules.get(call.name)
            if callee and not callee.has_parameters:
                yield error(CHECK.code, base, call, f"{code(call.name)} has no parameters, so it takes no arguments.")
        for node in block.node.walk() if block.rule and not needy.isdisjoint(block.uses) else ():
            if node.kind is Kind.SYMBOL and node.name in needy and not node.first(Kind.CODE):
                parameters = ", ".join(attribute_names(rules[node.name], AttributeRole.PARAMETER))
                wanted = code(f"{node.name}[{parameters}]", 50)
                yield error(CHECK.code, base, node, f"{code(node.name, 25)} needs arguments, as in {wanted}.")


CHECK = SourceCheck(Code.BAD_REFERENCE, check)
