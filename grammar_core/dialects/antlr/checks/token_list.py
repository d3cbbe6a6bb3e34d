"""A name in ANTLR's `tokens { … }` starts with a capital, and is not a token already.

```antlr
grammar G;
tokens { INDENT, ID }
                 ^^ bad-declaration
s : INDENT ID ;
ID : [a-z]+ ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.lexer import EOF, lexer_of
from grammar_core.dialects.antlr.reporting import error, warning
from grammar_core.dialects.antlr.tokens import is_token_name
from grammar_core.dialects.antlr.units import declarations, kind_of
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree, lexer = file.source.tree, lexer_of(file.source)
    for base, node in declarations(tree, "tokens"):
        known = {EOF, *lexer.token_names, *(name for name, _ in lexer.units.listed_tokens)}
        for name in node.all(Kind.SYMBOL):
            if not is_token_name(name.name):
                yield error(CHECK.code, base, name, f"A token's name starts with a capital, unlike {code(name.name)}.")
            elif name.name in known and kind_of(tree) != "lexer":
                message = f"{code(name.name)} is a token already. Remove it from this list."
                yield warning(CHECK.code, base, name, message)
            known.add(name.name)


CHECK = SourceCheck(Code.BAD_DECLARATION, check)
