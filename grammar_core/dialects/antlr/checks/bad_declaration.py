"""ANTLR wants the kind of grammar named first, each rule once, and only the rules and modes that fit that kind.

```antlr
lexer grammar G;
A : 'a' ;
s : A ;
^ bad-declaration
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.dialects.antlr.units import kind_of
from grammar_core.model.findings import Code
from grammar_core.syntax.diagnostics import TextDiagnostic, error_at, redefinitions
from grammar_core.syntax.nodes import Kind, Placed

_MISPLACED = {("lexer", Kind.RULE): "a parser rule", ("parser", Kind.TOKEN_RULE): "a lexer rule"}


def check(file: CheckedFile) -> Iterator[TextDiagnostic]:
    tree = file.source.tree
    kind = kind_of(tree)
    rules = [index for index, block in enumerate(tree.blocks) if block.node.kind in (Kind.RULE, Kind.TOKEN_RULE)]
    yield from redefinitions(tree, rules)
    if not kind and rules:
        message = "The file must start with `grammar Name;`, `lexer grammar Name;` or `parser grammar Name;`."
        yield error_at(Placed(tree.starts[rules[0]], tree.blocks[rules[0]].node.children[0]), CHECK.code, message)
    for base, block in tree.placed():
        node = block.node
        if what := _MISPLACED.get((kind, node.kind)):
            message = f"{code(node.name)} is {what}, which a {kind} grammar cannot have."
            yield error_at(Placed(base, node.children[0]), CHECK.code, message)
        if node.kind is Kind.SCOPE and kind == "grammar":
            yield error_at(Placed(base, node), CHECK.code, "Only a lexer grammar can have modes.")


CHECK = SourceCheck(Code.BAD_DECLARATION, check)
