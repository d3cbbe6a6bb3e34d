"""Two things in an ANTLR grammar have one name, or one has a name that the generated lexer needs, such as `SKIP`.

```antlr
lexer grammar G;
STRING : '"' -> pushMode(STRING) ;
mode STRING;
     ^^^^^^ name-clash
END : '"' -> popMode ;
```

Tokens, modes and channels share their names. So do a rule's parameters, results, locals and labels, with each other
and with rules and tokens.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import Body, bodies_of
from grammar_core.dialects.antlr.details import AttributeRole
from grammar_core.dialects.antlr.lexer import CONSTANTS, DEFAULT_MODE, Lexer, lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.dialects.antlr.tokens import is_token_name
from grammar_core.dialects.antlr.units import declarations, kind_of
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Tree


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    yield from _in_lexer(file.source.tree, lexer_of(file.source))
    rules = [(base, block, body) for base, block, body in bodies_of(file.source.tree) if body.labels or body.attributes]
    taken = _parser_names(lexer_of(file.source)) if rules else {}
    for base, block, body in rules:
        own: dict[str, AttributeRole] = {}
        for role, name in body.attributes:
            if not name.name:
                yield error(Code.BAD_DECLARATION, base, name, "This needs a name, as in `int count`.")
            elif name.name in taken:
                yield _clash(base, name, role.value, taken[name.name])
            elif own.setdefault(name.name, role) is not role:
                yield _clash(base, name, role.value, f"{own[name.name].value} of {code(block.node.name)}")
        told: set[str] = set()
        for name, *_ in body.labels:
            if name.name not in told and (name.name in taken or name.name in own):
                told.add(name.name)
                other = taken.get(name.name) or f"{own[name.name].value} of {code(block.node.name)}"
                yield _clash(base, name, "a label", other)


def _in_lexer(tree: Tree, lexer: Lexer) -> Iterator[Diagnostic]:
    constants = dict.fromkeys(CONSTANTS, "a constant of every ANTLR lexer")
    if not constants.keys().isdisjoint(lexer.bodies):
        for base, block in tree.placed():
            if block.node.kind is Kind.TOKEN_RULE and block.node.name in constants:
                yield _clash(base, block.node.children[0], "a rule", constants[block.node.name])
    for base, node in declarations(tree, "mode", "channels") if kind_of(tree) == "lexer" else ():
        for name in node.all(Kind.CONDITION, Kind.WORD):
            is_mode = name.kind is Kind.CONDITION
            what = "a mode" if is_mode else "a channel"
            if name.name in constants and not (is_mode and name.name == DEFAULT_MODE):
                yield _clash(base, name, what, constants[name.name])
            elif name.name in lexer.token_names and name.name not in constants:
                yield _clash(base, name, what, "a token")
            elif not is_mode and name.name in lexer.modes:
                yield _clash(base, name, what, "a mode")


def _parser_names(lexer: Lexer) -> dict[str, str]:
    """A token counts only if the parser uses or declares it."""
    blocks = [block for unit in lexer.units.all if not unit.is_vocabulary for block in unit.tree.blocks]
    names: dict[str, str] = {}
    for block in blocks:
        if block.rule and isinstance(block.meaning, Body):
            names[block.rule.name] = "a rule"
            used = (*block.uses, *(name for _, left_out in block.meaning.excluded for name in left_out))
            names.update((name, "a token") for name in used if is_token_name(name))
        elif block.node.name == "tokens":
            names.update((symbol.name, "a token") for symbol in block.node.all(Kind.SYMBOL))
    return names


def _clash(base: int, name: Node, what: str, other: str) -> Diagnostic:
    return error(CHECK.code, base, name, f"{code(name.name, 30)} is already {other}, so {what} cannot have that name.")


CHECK = SourceCheck("name-clash", check)
