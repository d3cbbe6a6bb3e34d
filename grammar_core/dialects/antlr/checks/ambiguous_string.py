"""In an ANTLR parser rule, a string stands for no token if several lexer rules are just that string.

```antlr
grammar G;
s : '-' ;
    ^^^ undefined-symbol
MINUS : '-' ;
DASH : '-' ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code, listed
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.model.codes import Code


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    ambiguous_strings = lexer_of(file.source).ambiguous_strings
    for base, block, body in bodies_of(file.source.tree) if ambiguous_strings else ():
        for string in body.literals if block.rule else ():
            if names := ambiguous_strings.get(string.name):
                message = f"{code(string.name, 20)} could be {listed(names, 'or', 3)}. Write the token's name."
                yield error(CHECK.code, base, string, message)


CHECK = SourceCheck(Code.UNDEFINED_SYMBOL, check)
