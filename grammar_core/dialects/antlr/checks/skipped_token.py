"""An ANTLR parser rule uses a token that the lexer never hands to the parser.

```antlr
grammar G;
pair : WORD SPACE WORD EOF ;
            ^^^^^ skipped-token
WORD : [a-z]+ ;
SPACE : ' '+ -> skip ;
```

Its lexer rule has `skip`, `channel`, `more` or `type`, and no other rule makes it. A token that the lexer's code names,
or whose rule has an action, is not judged. With a `superClass`, which may send any token, this is only a hint.
A parser grammar that uses mostly tokens from other channels is taken to read those, as a preprocessor's does.
"""

import re
from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.lexer import Lexer, commands_of, lexer_of
from grammar_core.dialects.antlr.units import declarations, kind_of, option
from grammar_core.model.codes import Severity
from grammar_core.syntax.nodes import Kind, Node, Placed
from grammar_core.syntax.tree import Tree

_ON_A_CHANNEL = "sends it to another channel"
_FEW_TOKENS = 6


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree, lexer, aliases = file.source.tree, lexer_of(file.source), file.grammar.aliases
    lost = _lost_tokens(lexer) if lexer.is_sure and file.grammar.rules else {}
    used = {aliases.get(name, name) for _, block, _ in bodies_of(tree) if lost and block.rule for name in block.uses}
    aside = {name for name in used if lost.get(name) == _ON_A_CHANNEL}
    if kind_of(tree) == "parser" and 2 * len(aside) > max(len(used & lexer.bodies.keys()), _FEW_TOKENS):
        lost = {name: why for name, why in lost.items() if name not in aside}
    spellings = {*lost, *(alias for alias, name in aliases.items() if name in lost)}
    uses: dict[str, list[Placed]] = {}
    for base, block, _ in bodies_of(tree) if lost else ():
        if block.rule and not spellings.isdisjoint(block.uses):
            for node in _needed(block.node):
                if node.name in spellings:
                    uses.setdefault(aliases.get(node.name, node.name), []).append(Placed(base, node))
    for name, (first, *others) in uses.items():
        if severity := _severity(lexer, name):
            message = f"The parser never sees {code(name, 30)}: its lexer rule {lost[name]}."
            related = tuple((other.name_span, "Also used here") for other in others[:20])
            yield Diagnostic(CHECK.code, severity, message, first.name_span, related, name)


def _needed(node: Node) -> Iterator[Node]:
    """The symbols in the node, except those that a `~` leaves out."""
    for child in node.children:
        if child.kind is Kind.SYMBOL:
            yield child
        else:
            yield from _needed(child)


def _lost_tokens(lexer: Lexer) -> dict[str, str]:
    """The tokens that never reach the parser, each with what its rule does to it."""
    made: set[str] = set()
    lost = {}
    for rule, effect in zip(lexer.rules, lexer.effects, strict=True):
        if rule.fragment or not rule.name:
            continue
        if effect.more:
            lost[rule.name] = "has `more`"
        elif effect.skipped:
            is_dropped = "skip" in commands_of(lexer.bodies[rule.name])
            lost[rule.name] = "skips it" if is_dropped else _ON_A_CHANNEL
        else:
            made.update(effect.tokens)
            if effect.tokens != (rule.name,):
                lost[rule.name] = f"turns it into {code(effect.tokens[0], 25)}"
    has_numbered_type = any(name.isdecimal() for name in made)
    return {name: why for name, why in lost.items() if name not in made and not has_numbered_type}


def _severity(lexer: Lexer, name: str) -> Severity | None:
    trees = [unit.tree for unit in lexer.units.all]
    listed_names = {child.name for tree in trees for _, node in declarations(tree, "tokens") for child in node.children}
    if name not in lexer.token_names and name not in listed_names:
        return Severity.WARNING  # ANTLR takes it for undefined, and says so
    scanners = [tree for tree in trees if kind_of(tree) != "parser"]
    body = lexer.bodies[name]
    if (body.actions and not body.guarded) or any(_code_names(tree, name) for tree in scanners):
        return None
    has_base = any(kind_of(tree) == "lexer" and option(tree, "superClass") for tree in scanners)
    return Severity.HINT if has_base else Severity.INFORMATION


def _code_names(tree: Tree, name: str) -> bool:
    word = re.compile(rf"\b{re.escape(name)}\b")
    blocks = (block for block in tree.blocks if not block.rule and name in block.text)
    codes = ((block, node) for block in blocks for node in block.node.walk() if node.kind is Kind.CODE)
    return any(word.search(block.text, node.start, node.end) for block, node in codes)


CHECK = SourceCheck("skipped-token", check)
