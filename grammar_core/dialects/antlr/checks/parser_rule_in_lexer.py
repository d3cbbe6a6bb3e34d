"""An ANTLR lexer rule cannot use a parser rule, whose name starts with a small letter.

```antlr
grammar G;
s : NUMBER ;
NUMBER : digit+ ;
         ^^^^^ undefined-symbol
fragment DIGIT : [0-9] ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.causes import KnownNames
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.tokens import is_rule_name
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    known_names = KnownNames(lexer_of(file.source).bodies)
    for base, block, body in bodies_of(file.source.tree):
        names = () if block.rule else [name for name in block.uses if is_rule_name(name)]
        arguments = [command.argument for command in body.commands] if names else []
        for node in block.node.walk() if names else ():
            if node.kind is Kind.SYMBOL and node.name in names and node not in arguments:
                message = f"A lexer rule can use only other lexer rules, and {code(node.name, 20)} is none."
                yield error(CHECK.code, base, node, known_names.lack(node.name, message))


CHECK = SourceCheck(Code.UNDEFINED_SYMBOL, check)
