"""An ANTLR grammar has another name than its file, here `G.g4`. `match-file-name` changes it.

```antlr
grammar Calc;
        ^^^^ grammar-name
s : 'a' ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.units import declarations
from grammar_core.syntax.nodes import Kind


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    stem, _, extension = file.base_name.rpartition(".")
    if extension != "g4" or lexer_of(file.source).units.importer:
        return
    for base, header in declarations(file.source.tree, "grammar", "lexer", "parser")[:1]:
        names = header.all(Kind.WORD)
        if len(names) == 1 and names[0].name != stem:
            name, actual = code(names[0].name, 30), code(file.base_name, 30)
            message = f"The grammar {name} needs a file of that name, not {actual}."
            yield error(CHECK.code, base, names[0], message)


CHECK = SourceCheck("grammar-name", check)
