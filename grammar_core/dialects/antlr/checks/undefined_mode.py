"""In ANTLR, a lexer command can also name a mode that does not exist.

```antlr
lexer grammar G;
OPEN : '"' -> pushMode(STRNG) ;
                       ^^^^^ undefined-symbol
mode STRING;
CLOSE : '"' -> popMode ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import Guesses, code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.model.findings import Code
from grammar_core.syntax.diagnostics import TextDiagnostic, error_at
from grammar_core.syntax.nodes import Kind, Placed


def check(file: CheckedFile) -> Iterator[TextDiagnostic]:
    lexer = lexer_of(file.source)
    if not lexer.units.is_complete:
        return
    guesses = Guesses(lexer.modes)
    for base, block in file.source.tree.placed():
        commands = block.meaning.commands if isinstance(block.meaning, Body) else ()
        for mode in (argument for _, argument in commands if argument and argument.kind is Kind.CONDITION):
            if mode.name not in lexer.modes and not mode.name.isdigit():
                message = f"There is no mode {code(mode.name)}.{guesses.about(mode.name)}"
                yield error_at(Placed(base, mode), CHECK.code, message)


CHECK = SourceCheck(Code.UNDEFINED_SYMBOL, check)
