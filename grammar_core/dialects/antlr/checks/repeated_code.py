"""ANTLR takes each `@` section once. In a combined grammar, one without `lexer::` or `parser::` goes to both.

```antlr
grammar G;
@members { int depth; }
@members { int count; }
 ^^^^^^^ bad-declaration
s : 'a' ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.units import declarations, kind_of
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node, Placed


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree = file.source.tree
    sections = [(base, node.all(Kind.WORD)) for base, node in declarations(tree, "@")]
    sections = [(base, words) for base, words in sections if words]
    kind = kind_of(tree)
    repeats = list(_repeats(sections, "lexer")) if kind != "parser" and lexer_of(file.source).rules else []
    if kind != "lexer":
        own = [(base, words) for base, words in sections if kind == "parser" or words[0].name != "lexer"]
        repeats += _repeats(own, "parser")
    for (base, name), first in dict(repeats).items():
        message = f"{code('@' + name.name)} is already there. Join the two, or mark them `lexer::` and `parser::`."
        yield error(CHECK.code, base, name, message)._replace(related=((first.span, "The first one"),))


def _repeats(sections: list[tuple[int, list[Node]]], scope: str) -> Iterator[tuple[Placed, Placed]]:
    """ANTLR puts a section that names no scope into the scope that was named last."""
    firsts: dict[tuple[str, str], Placed] = {}
    for base, words in sections:
        scope = words[0].name if len(words) > 1 else scope
        name = Placed(base, words[-1])
        if (first := firsts.setdefault((scope, name.node.name), name)) != name:
            yield name, first


CHECK = SourceCheck(Code.BAD_DECLARATION, check)
