"""Finds the tokens that have another name in the new version, by what the two scanners make them of.

The scanners and the rules are then both compared under these names. So a wrong guess cannot make a proof wrong.
"""

from collections.abc import Hashable, Mapping

from grammar_core.base.derived import derived
from grammar_core.model.grammar import symbols_in
from grammar_core.project.cuts import lexicon_of
from grammar_core.project.document import Document
from grammar_core.project.token_texts import text_of
from grammar_core.project.tokenizing import tokens_in


def renamed_tokens(old: Document, new: Document) -> dict[str, str]:
    """Maps each such token's old name to its new one. Both documents are grammars that have a scanner."""
    gone, come = _own_tokens(old, new), _own_tokens(new, old)
    if not (gone and come):
        return {}
    by_rules = {rules: token for token in come if (rules := _rules_of(new, token))}
    renamed = {token: by_rules.pop(rules) for token in gone if (rules := _rules_of(old, token)) in by_rules}
    for token in () if lexicon_of(new) else gone:
        successor = None if token in renamed else _taking_its_text(old, token, new)
        if successor in come and successor not in renamed.values() and _taking_its_text(new, successor, old) == token:
            renamed[token] = successor
    return renamed


def name_in(other: Document, token: str, own: Document, renamed: Mapping[str, str]) -> str | None:
    """What the other version calls a token, or None if it has no such token."""
    names = (renamed.get(token, token), *(alias for alias, name in own.grammar.aliases.items() if name == token))
    return next((name for name in map(other.grammar.canonical, names) if name in _token_names(other)), None)


@derived
def _token_names(document: Document) -> frozenset[str]:
    return frozenset(token.name for token in document.grammar.tokens)


def _own_tokens(document: Document, other: Document) -> list[str]:
    """The tokens that the rules use, and whose names mean nothing in the other version."""
    grammar = document.grammar
    known = {grammar.canonical(token.name) for token in other.grammar.tokens} | other.grammar.aliases.keys()
    own = [token.name for token in grammar.tokens if token.name not in known]
    used = {grammar.canonical(name) for rule in grammar.rules if own for _, name in symbols_in(rule.alternatives)}
    return [name for name in own if name in used]


def _rules_of(document: Document, token: str) -> tuple[Hashable, ...]:
    scanner = document.scanner
    assert scanner and scanner.grammar.lexer
    names = {token, *(prefix + token for prefix in document.source.token_prefixes)}
    return tuple(
        (rule.pattern, rule.trailing, rule.conditions, rule.priority)
        for rule, effect in zip(scanner.grammar.lexer.rules, scanner.actions.effects, strict=True)
        if names.intersection(effect.tokens)
    )


def _taking_its_text(document: Document, token: str, other: Document) -> str | None:
    text = text_of(document, [token])
    tokens = tokens_in(other, text) if text else None
    return tokens[0] if tokens and len(tokens) == 1 else None
