"""In ANTLR the `grammar` line comes first. Then come `options`, `import`, `tokens`, `channels` and `@` code, and then
the rules. `catch` and `finally` follow a parser rule.

```antlr
grammar G;
s : 'a' ;
options { caseInsensitive = true; }
^^^^^^^ bad-declaration
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.lines import line_end
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.units import kind_of
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import Kind, Node, Placed

_HEADERS = ("grammar", "lexer", "parser")
_ONCE = ("options", "import", "tokens")
_NO_HEADER = "The file must start with `grammar Name;`, `lexer grammar Name;` or `parser grammar Name;`."


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree = file.source.tree
    blocks = [Placed(base, block.node) for base, block in tree.placed() if block.node.kind is not Kind.NOTHING]
    if not blocks:
        yield Diagnostic(CHECK.code, Severity.ERROR, _NO_HEADER, Span(0, line_end(tree.text, 0)))
    elif not kind_of(tree) and not any(problem.code == Code.SYNTAX_ERROR for problem in tree.blocks[0].problems):
        yield error(CHECK.code, blocks[0].base, blocks[0].node.children[0], _NO_HEADER)
    if lexer_of(file.source).is_sure or file.source.readable:
        yield from _misplaced(blocks, kind_of(tree))


def _misplaced(blocks: list[Placed], kind: str) -> Iterator[Diagnostic]:
    seen: set[str] = set()
    has_rules, previous = False, None
    for base, node in blocks:
        if node.kind in (Kind.RULE, Kind.TOKEN_RULE):
            has_rules = True
        else:
            if message := _objection(node, previous, seen, has_rules, kind):
                yield error(CHECK.code, base, node.children[0], message)
            seen.add(node.name)
        previous = node


def _objection(node: Node, previous: Node | None, seen: set[str], has_rules: bool, kind: str) -> str:
    word = code(node.name)
    if node.name in _HEADERS:
        if not seen.isdisjoint(_HEADERS):
            return "A file can hold only one grammar."
        return "This line must come first in the file." if previous else ""
    if node.name in ("catch", "finally"):
        follows_rule = previous and (previous.kind is Kind.RULE or previous.name == "catch")
        return "" if follows_rule else f"{word} must follow a parser rule, or its `catch`."
    if node.kind is Kind.SCOPE:
        is_first = kind == "lexer" and not has_rules and "mode" not in seen
        return "The default mode needs a rule before the first `mode`." if is_first else ""
    if has_rules:
        return f"{'Code with `@`' if node.name == '@' else word} must come before the first rule."
    return f"A grammar can have only one {word}. Join the two." if node.name in _ONCE and node.name in seen else ""


CHECK = SourceCheck(Code.BAD_DECLARATION, check)
