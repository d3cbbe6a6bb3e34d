"""Whether a scanner and its grammar agree on their tokens. Only what is certain is told.

The checks of both flex and Yacc need this, and neither dialect may import the other.
"""

import re

from grammar_core.base.derived import History, derived_for_last
from grammar_core.checks.grammar.unused_token import used_tokens
from grammar_core.checks.source_check import CheckedFile
from grammar_core.model.grammar import Token
from grammar_core.model.lexspec import FIRST_CHARACTER, UNKNOWN
from grammar_core.syntax.host_code import code_words


def token_spellings(grammar: CheckedFile) -> dict[str, str]:
    """The token that each word of the scanner's code stands for."""
    prefixes = grammar.source.token_prefixes
    return {prefix + token.name: token.name for token in grammar.grammar.tokens for prefix in prefixes}


@derived_for_last(4)
def words_in(history: History, text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", text))


def unmentioned_tokens(grammar: CheckedFile, scanner: str) -> list[str]:
    return _unmentioned(grammar.history, grammar.grammar.tokens, grammar.source.token_prefixes, scanner)


@derived_for_last(4)
def _unmentioned(history: History, tokens: tuple[Token, ...], prefixes: tuple[str, ...], scanner: str) -> list[str]:
    """This is asked after every key, and an edit to the rules seldom changes the tokens."""
    words = words_in(history, scanner)
    names = (token.name for token in tokens[1:] if token.declared and token.name.isidentifier())
    return [name for name in names if not any(prefix + name in words for prefix in prefixes)]


def unreturned_tokens(scanner: CheckedFile, grammar: CheckedFile) -> list[str]:
    """This is certain only if every `return` names its token, and nothing else in the two files could make one."""
    declared = token_spellings(grammar)
    returned = {name for effect in scanner.source.effects for name in effect.tokens}
    others = {name for name in returned if name not in declared and name[0] != "'" and name != "0"} - {FIRST_CHARACTER}
    if UNKNOWN in others or not all(map(str.isupper, others)) or returned.isdisjoint(declared) or "##" in scanner.text:
        return []
    if any(f"define {name}" in scanner.text for name in others) or re.search(r"#\s*define\s+yylex\b", grammar.text):
        return []
    used, numbers = used_tokens(grammar.analysis), grammar.analysis.sets.cfg.numbers
    in_rules = {symbol for body in grammar.analysis.sets.cfg.bodies for symbol in body} & used
    in_code = set[str]().union(*map(code_words, grammar.source.tree.blocks))
    missing = [
        name for name in unmentioned_tokens(grammar, scanner.text) if numbers[name] in in_rules and name not in in_code
    ]
    return missing if len(missing) < len(in_rules) // 2 or len(missing) == 1 else []
