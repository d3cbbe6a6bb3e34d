"""Finds the file in which an imported rule or terminal is written."""

from grammar_core.dialects.dialect import Home
from grammar_core.dialects.lark.modules import LIBRARY_FOLDER, Module
from grammar_core.model.sites import InLexer, InRule
from grammar_core.syntax.source import Source


def home_of(source: Source, site: InRule | InLexer) -> Home | None:
    """A terminal of Lark's library is at home only in the statement that ignores it, if there is one."""
    module, grammar = source.meaning, source.grammar
    assert isinstance(module, Module)
    if isinstance(site, InLexer):
        assert grammar.lexer
        name = grammar.lexer.rules[site.rule].name
        home = module.definitions[name][-1].home if name else None
        if home and home.path.startswith(LIBRARY_FOLDER):
            blocks = enumerate(source.tree.blocks)
            statements = (index for index, block in blocks if block.node.name == "%ignore" and block.uses == (name,))
            return next((Home(module.loader.own_path, source.tree, index) for index in statements), None)
        return home
    rule = grammar.rules[site.rule]
    earlier = sum(other.name == rule.name for other in grammar.rules[source.own_rule_count : site.rule])
    homes = [definition.home for definition in module.definitions.get(rule.template or rule.name, ())]
    home = homes[earlier] if earlier < len(homes) else None
    return None if home and home.path.startswith(LIBRARY_FOLDER) else home
