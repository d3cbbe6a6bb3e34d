"""Puts the definitions of a `.lexspec` file together into one scanner."""

import re
from collections.abc import Iterator

from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.lexspec.blocks import Definition
from grammar_core.model.findings import Declared, Declares, Severity
from grammar_core.model.grammar import Grammar, symbols_in
from grammar_core.model.lexspec import Condition, Effect, LexSpec, TokenRule
from grammar_core.model.regex import Named, Opaque, Regex, literal
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.patterns import regex_of
from grammar_core.syntax.source import Diagnostic, Placed, Source, TokenSite, doubt, problems_of, redefinitions
from grammar_core.syntax.tree import Block, Tree
from grammar_core.text.edits import Span
from grammar_core.text.wording import code

_START = "INITIAL"
_TIGHT_PLUS = re.compile(r"\b(\w++)\+(?=(\w+))")


def assemble(tree: Tree, context: ReadContext) -> Source:
    blocks = {index: block for index, block in enumerate(tree.blocks) if block.node.kind is Kind.TOKEN_RULE}
    names = {block.node.name for block in blocks.values()}
    rules = tuple(_rule(block, names) for block in blocks.values())
    sites = [TokenSite(index, block.node) for index, block in blocks.items()]
    effects = [
        Effect((block.node.name,), isinstance(block.meaning, Definition) and block.meaning.skipped)
        for block in blocks.values()
    ]
    declared = {Declared(Declares.CONDITION, _START): (site.block, site.node.children[0]) for site in sites[-1:]}
    grammar = Grammar(lexer=LexSpec(rules, (Condition(_START),), gaps=Severity.HINT))
    problems = problems_of(tree) + redefinitions(tree, list(blocks)) + list(_doubts(tree, names))
    return Source(tree, grammar, [], problems, declared, token_sites=sites, effects=effects)


def _doubts(tree: Tree, names: set[str]) -> Iterator[Diagnostic]:
    rules = [Placed(base, block.node) for base, block in tree.placed() if block.node.kind is Kind.TOKEN_RULE]
    if rules and not any(map(str.isupper, names)):
        base, last = rules[-1]
        message = "The file has only helpers. A token's name is in capitals."
        yield doubt(message, Placed(base, last.children[0]).span)
    for base, rule in rules:
        for sign in _TIGHT_PLUS.finditer(tree.text, base + rule.start, base + rule.end):
            if sign[1] in names and sign[2] in names:
                message = f"This is read as one or more {code(sign[1])}. For union, put a space before the `+`."
                yield doubt(message, Span(sign.start(), sign.end(1) + 1))


def _rule(block: Block, names: set[str]) -> TokenRule:
    name, meaning = block.node.name, block.meaning
    if not isinstance(meaning, Definition):
        return TokenRule(name, name, Opaque("it has a syntax error"), fragment=not name.isupper())
    # A letter that nothing defines stands for itself, as in `(a + b)* a`.
    symbols = dict.fromkeys(each for _, each in symbols_in(meaning.alternatives) if each not in meaning.atoms)
    uses = tuple(each for each in symbols if len(each) > 1 or (each in names and each != name))

    def atom(text: str) -> Regex:
        return Named(text) if text in uses else meaning.atoms.get(text) or literal(text)

    return TokenRule(name, name, regex_of(meaning.alternatives, atom), uses, not name.isupper(), (_START,))
