"""An ANTLR grammar needs rules, each once, and can have only the rules, modes and channels that fit its kind.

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
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.units import declarations, kind_of
from grammar_core.model.codes import Code
from grammar_core.syntax.diagnostics import redefinitions
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Tree

_MISPLACED = {("lexer", Kind.RULE): "a parser rule", ("parser", Kind.TOKEN_RULE): "a lexer rule"}
_SPLIT = "\nMove the lexer rules to a `lexer grammar`, and name that in `options { tokenVocab = …; }`."


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree = file.source.tree
    kind = kind_of(tree)
    rules = [index for index, block in enumerate(tree.blocks) if block.node.kind in (Kind.RULE, Kind.TOKEN_RULE)]
    yield from redefinitions(tree, rules)
    misplaced = [index for index in rules if (kind, tree.blocks[index].node.kind) in _MISPLACED]
    for index in misplaced:
        node = tree.blocks[index].node
        message = f"{code(node.name)} is {_MISPLACED[kind, node.kind]}, which a {kind} grammar cannot have."
        yield error(CHECK.code, tree.starts[index], node.children[0], message)
    if kind in ("grammar", "parser"):
        for base, node in declarations(tree, "mode")[:1]:
            yield error(CHECK.code, base, node, f"Only a lexer grammar can have modes.{_SPLIT}")
        for base, node in declarations(tree, "channels"):
            yield error(CHECK.code, base, node.children[0], f"Only a lexer grammar can declare channels.{_SPLIT}")
    if lexer_of(file.source).is_sure and not misplaced:
        yield from _lack_of_rules(file, kind)


def _lack_of_rules(file: CheckedFile, kind: str) -> Iterator[Diagnostic]:
    tree, lexer = file.source.tree, lexer_of(file.source)
    has_rules = lexer.bodies if kind == "lexer" else file.grammar.rules
    if not has_rules and not lexer.units.importer:
        for base, header in declarations(tree, kind)[:1]:
            message = "This grammar has no rules."
            if lexer.bodies and kind == "grammar":
                message = "This grammar has no parser rule. Add one, or start the file with `lexer grammar`."
            yield error(CHECK.code, base, header, message)
    filled = {mode for rule in lexer.rules if not rule.fragment for mode in rule.conditions}
    for base, node in declarations(tree, "mode") if kind == "lexer" and not lexer.units.importer else ():
        following = _rules_after(tree, tree.index_at(base))
        name = node.children[1]
        if all(body.fragment for body in following) and not (lexer.units.named and name.name in filled):
            yield error(CHECK.code, base, name, f"The mode {code(name.name)} needs a rule that is no fragment.")


def _rules_after(tree: Tree, mode: int) -> Iterator[Body]:
    for index in range(mode + 1, len(tree.blocks)):
        block = tree.blocks[index]
        if block.node.kind is Kind.SCOPE:
            return
        if isinstance(block.meaning, Body):
            yield block.meaning


CHECK = SourceCheck(Code.BAD_DECLARATION, check)
