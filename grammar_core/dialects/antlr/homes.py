"""Finds the file in which an imported rule, or a rule of a separate lexer, is written."""

from grammar_core.base.derived import derived
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.dialect import Home
from grammar_core.model.sites import InLexer, InRule
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree


def home_of(source: Source, site: InRule | InLexer) -> Home | None:
    """Of the rules with one name, the first counts."""
    lexer = lexer_of(source)
    name = lexer.rules[site.rule].name if isinstance(site, InLexer) else source.grammar.rules[site.rule].name
    for unit in lexer.units.all:
        if name in _rule_blocks(unit.tree) and (isinstance(site, InLexer) or not unit.is_vocabulary):
            return Home(unit.path, unit.tree, _rule_blocks(unit.tree)[name])
    return None


@derived
def _rule_blocks(tree: Tree) -> dict[str, int]:
    blocks = reversed([*enumerate(tree.blocks)])
    return {block.node.name: index for index, block in blocks if block.node.kind in (Kind.RULE, Kind.TOKEN_RULE)}
