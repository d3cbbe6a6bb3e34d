"""Puts the definitions of a `.lexspec` file together into one scanner."""

from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.lexspec.blocks import RegularDefinition
from grammar_core.model.codes import Severity
from grammar_core.model.grammar import Grammar, symbols_in
from grammar_core.model.lexspec import Condition, Effect, LexSpec, TokenRule
from grammar_core.model.regex import Named, Opaque, Regex, literal
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.diagnostics import problems_of, redefinitions
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.patterns import regex_of
from grammar_core.syntax.source import Source, TokenSite
from grammar_core.syntax.tree import Block, Tree

_START = "INITIAL"


def lower(tree: Tree, context: ReadContext) -> Source:
    blocks = {index: block for index, block in enumerate(tree.blocks) if block.node.kind is Kind.TOKEN_RULE}
    names = {block.node.name for block in blocks.values()}
    rules = tuple(_rule(block, names) for block in blocks.values())
    sites = [TokenSite(index, block.node) for index, block in blocks.items()]
    effects = [
        Effect((block.node.name,), isinstance(block.meaning, RegularDefinition) and block.meaning.skipped)
        for block in blocks.values()
    ]
    declared = {Declared(Declares.CONDITION, _START): (site.block, site.node.children[0]) for site in sites[-1:]}
    grammar = Grammar(lexer=LexSpec(rules, (Condition(_START),), gaps=Severity.HINT))
    problems = problems_of(tree) + redefinitions(tree, list(blocks))
    return Source(tree, grammar, [], problems, declared, token_sites=sites, effects=effects)


def _rule(block: Block, names: set[str]) -> TokenRule:
    name, meaning = block.node.name, block.meaning
    if not isinstance(meaning, RegularDefinition):
        return TokenRule(name, name, Opaque("it has a syntax error"), fragment=not name.isupper())
    # A letter that nothing defines stands for itself, as in `(a + b)* a`.
    symbols = dict.fromkeys(symbol for _, symbol in symbols_in(meaning.alternatives) if symbol not in meaning.atoms)
    uses = tuple(symbol for symbol in symbols if len(symbol) > 1 or (symbol in names and symbol != name))

    def atom(text: str) -> Regex:
        return Named(text) if text in uses else meaning.atoms.get(text) or literal(text)

    return TokenRule(name, name, regex_of(meaning.alternatives, atom), uses, not name.isupper(), (_START,))
