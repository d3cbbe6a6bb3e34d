"""After a lexer rule, and after `throws Name`, ANTLR reads `[…]` as a set of characters, up to the next rule's colon.

```antlr
grammar G;
ID : [a-z]+ ;
s returns [int n] : ID ;
          ^^^^^^^ bad-declaration
```
"""

from collections.abc import Iterable, Iterator

from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.tokens import is_token_name
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    advice = ""
    for base, block in file.source.tree.placed():
        node = block.node
        if node.kind is Kind.TOKEN_RULE:
            advice = "right after a lexer rule. Move this rule above the lexer rules"
        elif node.kind is Kind.RULE:
            head = node.children[0]
            yield from _misread(base, head.children, advice)
            words = head.all(Kind.WORD) if "throws" in block.text and not head.first(Kind.ERROR) else []
            ends_in_capital = words and is_token_name(words[-1].name)
            is_thrown = ends_in_capital and not any(child.name == "options" for child in head.children)
            advice = "after `throws`. Remove the `throws`, which has no effect" if is_thrown else ""
            yield from _misread(base, (inner for element in node.children[1:] for inner in element.walk()), advice)
        elif node.name == "catch":
            yield from _misread(base, node.children, advice)


def _misread(base: int, nodes: Iterable[Node], advice: str) -> Iterator[Diagnostic]:
    if advice and (first := next((node for node in nodes if node.kind is Kind.CODE and node.name == "["), None)):
        yield error(CHECK.code, base, first, f"ANTLR takes `[…]` for a set {advice}.")


CHECK = SourceCheck(Code.BAD_DECLARATION, check)
