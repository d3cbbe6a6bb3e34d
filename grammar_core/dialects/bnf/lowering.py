"""Puts the blocks of a BNF file together into one grammar."""

import re
from itertools import chain

from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.blocks import is_specification, notation_of
from grammar_core.dialects.bnf.conventions import SPECIFICATION, TEXTBOOK
from grammar_core.dialects.bnf.foreign_files import is_abnf, message_about, other_tool_of
from grammar_core.dialects.bnf.notation import Notation
from grammar_core.dialects.bnf.numbers import written_numbers
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.other_tools import ABNF, other_tool_note
from grammar_core.model.grammar import END, Associativity, Grammar, Precedence, Token
from grammar_core.model.method import Method
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.diagnostics import problems_of
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

_WORD = re.compile(rf"(?!{lexicon.RAW_STRING})[^\W\d]")


def lower(tree: Tree, context: ReadContext) -> Source:
    notation, source = notation_of(tree), _lower(tree, context)
    if notation.arrow == "=" and not notation.terminator and is_abnf(tree.text):
        tool = ABNF
    elif not (tool := other_tool_of(tree)) or (is_own_format(context) and is_sound(source)):
        return source
    return Source(tree, Grammar(), [], [other_tool_note(tree.text, tool, message_about(tool))])


def is_own_format(context: ReadContext) -> bool:
    """A `.grammar` file was written for gramlens. If it reads without an error, no guess overrules that reading."""
    return context.file_name.lower().endswith(".grammar")


def is_sound(source: Source) -> bool:
    """Whether the source has rules, no syntax error and no undefined symbol."""
    grammar = source.grammar
    known = {*(rule.name for rule in grammar.rules), *(token.name for token in grammar.tokens), *grammar.aliases}
    is_defined = all(known.issuperset(block.uses) for block in source.tree.blocks)
    return bool(grammar.rules) and not source.problems and is_defined


def _lower(tree: Tree, context: ReadContext) -> Source:
    notation, specification = notation_of(tree), is_specification(context)
    rules = tuple(block.rule for block in tree.blocks if block.rule)
    heads = {rule.name for rule in rules}
    declared, starts, sites = _declarations(tree)
    used = dict.fromkeys(chain.from_iterable(block.uses for block in tree.blocks))
    capitals_are_tokens = not all(head.isupper() for head in heads)
    terminals = [name for name in used if name not in heads and _is_terminal(name, notation, capitals_are_tokens)]
    tokens, aliases = _tokens([Token(END), *declared, *map(Token, terminals)], heads)
    grammar = Grammar(
        rules=rules,
        tokens=tokens,
        starts=tuple(starts[:1]) or tuple(rule.name for rule in rules[:1]),
        aliases=aliases,
        mentioned=_in_exceptions(tree) if notation.operators else (),
        methods=() if specification else (Method.LL1, Method.LR1),
        conventions=SPECIFICATION if specification else TEXTBOOK,
        written_numbers=written_numbers(tree.text, [(base, block) for base, block in tree.placed() if block.rule]),
    )
    rule_blocks = [index for index, block in enumerate(tree.blocks) if block.rule]
    return Source(tree, grammar, rule_blocks, problems_of(tree), sites)


def _is_terminal(name: str, notation: Notation, capitals_are_tokens: bool) -> bool:
    """Whether a name without a rule is meant as a terminal, rather than left undefined."""
    if lexicon.is_angled(name):
        return False
    if not notation.operators or notation.declared or notation.angled or not _WORD.match(name):
        return True
    if name in lexicon.KEYWORDS:
        return True
    return name.lower() in lexicon.TOKEN_WORDS or (name.isupper() and (capitals_are_tokens or len(name) > 1))


def _declarations(tree: Tree) -> tuple[list[Token], list[str], dict[Declared, tuple[int, Node]]]:
    tokens: list[Token] = []
    starts: list[str] = []
    sites: dict[Declared, tuple[int, Node]] = {}
    lines = [(index, block.node) for index, block in enumerate(tree.blocks) if block.node.kind is Kind.DECLARATION]
    for level, (index, line) in enumerate(lines, 1):
        ranks = line.name[1:] in tuple(Associativity)
        for symbol in line.all(Kind.SYMBOL):
            if line.name == "%start":
                starts.append(symbol.name)
                sites.setdefault(Declared(Declares.START, symbol.name), (index, symbol))
                continue
            precedence = Precedence(level, Associativity(line.name[1:])) if ranks else None
            tokens.append(Token(symbol.name, True, None, precedence))
            sites.setdefault(Declared(Declares.SYMBOL, symbol.name), (index, symbol))
            if ranks:
                sites[Declared(Declares.PRECEDENCE, symbol.name)] = (index, symbol)
    return tokens, starts, sites


def _tokens(mentions: list[Token], heads: set[str]) -> tuple[tuple[Token, ...], dict[str, str]]:
    """One token for each terminal, whichever quotes it is written in."""
    tokens: dict[str, Token] = {}
    aliases = {}
    for token in mentions:
        if token.name in heads:
            continue
        is_punctuation = not re.search(r"\w", token.name) and token.name != END
        text = token.name[1:-1] if len(token.name) > 2 and token.name[0] == token.name[-1] in "'\"" else None
        key = f"'{text}" if text else f"'{token.name}" if is_punctuation else token.name
        first = tokens.setdefault(key, token)
        tokens[key] = first._replace(precedence=token.precedence or first.precedence)
        if first.name != token.name:
            aliases[token.name] = first.name
    return tuple(tokens.values()), aliases


def _in_exceptions(tree: Tree) -> tuple[str, ...]:
    nodes = (node for block in tree.blocks if "-" in block.text for node in block.node.walk())
    exceptions = [node for node in nodes if node.kind is Kind.EXCEPTION]
    return tuple({node.name: None for exception in exceptions for node in exception.walk() if node.kind is Kind.SYMBOL})
