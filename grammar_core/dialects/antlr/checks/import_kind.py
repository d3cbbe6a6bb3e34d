"""In ANTLR, a lexer or a parser grammar can import only its own kind. A combined one can import any, but for a lexer
with modes or channels. An imported file must have no syntax error, and its options do not count.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code, listed
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.reporting import error, warning
from grammar_core.dialects.antlr.units import Unit, declarations, kind_of
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Node
from grammar_core.syntax.tree import Tree

_KINDS = {"grammar": "combined", "lexer": "lexer", "parser": "parser"}


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    tree = file.source.tree
    told: set[Node] = set()
    for unit in lexer_of(file.source).units.named if kind_of(tree) else ():
        if not unit.via or unit.via[1] in told:
            continue
        base, node = tree.starts[unit.via[0]], unit.via[1]
        if refusal := _refusal(tree, unit, file.base_name.removesuffix(".g4")):
            told.add(node)
            yield error(CHECK.code, base, node, refusal)
        elif not unit.is_vocabulary and (lost := _lost_options(tree, unit.tree)):
            told.add(node)
            message = f"The options of {code(unit.name, 30)} do not count in an import. Set {listed(lost)} here too."
            yield warning(CHECK.code, base, node, message)


def _refusal(tree: Tree, unit: Unit, own_name: str) -> str:
    own, other, name = kind_of(tree), kind_of(unit.tree), code(unit.name, 30)
    if unit.is_vocabulary or not other:
        return ""
    if own not in (other, "grammar"):
        advice = f"\nTo use its tokens, write {code(f'options {{ tokenVocab = {unit.name}; }}')}."
        refusal = f"A {own} grammar cannot import {name}, which is a {_KINDS[other]} grammar."
        return refusal + advice if (own, other) == ("parser", "lexer") else refusal
    if own == "grammar" and unit.name in (f"{own_name}Lexer", f"{own_name}Parser"):
        return f"This grammar generates a class {name} itself. Rename one of the two grammars."
    if own == "grammar" and (found := declarations(unit.tree, "mode", "channels")):
        what = "modes" if found[0].node.name == "mode" else "channels"
        return f"{name} has {what}, so only a lexer grammar can import it."
    return ""


def _lost_options(tree: Tree, imported: Tree) -> list[str]:
    own = _options(tree)
    return [key for key, value in _options(imported).items() if own.get(key) != value]


def _options(tree: Tree) -> dict[str, str]:
    lists = (block.meaning for block in tree.blocks if block.node.name == "options" and isinstance(block.meaning, dict))
    return {key: value.name for options in lists for key, value in options.items() if value}


CHECK = SourceCheck(Code.BAD_IMPORT, check)
