"""A definition uses itself, so writing it out would never end.

```lexspec
PAIR = '(' PAIR? ')'
^^^^ recursive-definition
```

A regular expression cannot nest. Count in an action, or leave the nesting to the grammar. ANTLR's lexer rules may nest,
and are then not judged.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.digraph import Digraph
from grammar_core.base.bits import Bits, bits_of
from grammar_core.base.wording import code
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.lexspec import names_in_use
from grammar_core.model.sites import InLexer, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    spec, numbers = analysis.patterns.spec, analysis.patterns.numbers

    def used(number: int) -> tuple[Bits, list[int]]:
        targets = [numbers[name] for name in spec.rules[number].uses if name in numbers]
        return bits_of(targets), targets

    if_unused = analysis.grammar.conventions.severity(Code.RECURSIVE_DEFINITION, Severity.WARNING)
    reached, in_use = Digraph(used), names_in_use(spec)
    for name, number in numbers.items() if not spec.nests else ():
        if reached[number] >> number & 1:
            step = next(target for target in used(number)[1] if reached[target] >> number & 1)
            through = f", through {code(spec.rules[step].name)}" if step != number else ""
            severity = Severity.ERROR if name in in_use else if_unused
            message = f"{code(name)} uses itself{through}, which a regular expression cannot do."
            yield Diagnostic(Code.RECURSIVE_DEFINITION, severity, message, InLexer(number), subject=name)


CHECK = LexerCheck(Code.RECURSIVE_DEFINITION, Stage.RULES, check)
