"""A declaration or a definition is one that the file's generator refuses.

```yacc
%token NUM
%%
s: NUM ;
NUM: 'x' ;
^^^ bad-declaration
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.dialects.yacc.directives import BISON
from grammar_core.dialects.yacc.lowering import declarations_of
from grammar_core.model.findings import Code, Declared, Declares, InRule, Severity
from grammar_core.syntax.diagnostics import TextDiagnostic, problems_of
from grammar_core.syntax.nodes import Placed


def check(file: CheckedFile) -> Iterator[TextDiagnostic]:
    source, tree, grammar = file.source, file.source.tree, file.grammar
    declared = declarations_of(tree)
    terminals = {token.name for token in grammar.tokens}.union(grammar.aliases)
    for index, rule in enumerate(grammar.rules):
        if rule.name in terminals:
            message = f"{code(rule.name)} is a token, so it cannot have a rule."
            yield TextDiagnostic(Code.BAD_DECLARATION, Severity.ERROR, message, source.locate(InRule(index)))
    for name in grammar.starts:
        if name in terminals and name in declared.starts:
            message = f"{code(name)} is a token, so it cannot be the start symbol."
            span = source.locate(Declared(Declares.START, name))
            yield TextDiagnostic(Code.BAD_DECLARATION, Severity.ERROR, message, span)
    refused = [(message, Placed(tree.starts[index], node).span) for index, node, message in declared.clashes]
    if BISON in declared.traits:
        yield from (TextDiagnostic(Code.BAD_DECLARATION, Severity.ERROR, *each) for each in refused)
        return
    lenient = set(problems_of(tree, frozenset([BISON]))) - set(source.problems)
    refused += [(each.message, each.span) for each in sorted(lenient) if each.code == Code.SYNTAX_ERROR]
    for message, span in refused:
        message += " Bison refuses this, though an older Yacc may not."
        yield TextDiagnostic(Code.BAD_DECLARATION, Severity.INFORMATION, message, span)


CHECK = SourceCheck(Code.BAD_DECLARATION, check)
