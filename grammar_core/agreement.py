"""Whether a scanner and its grammar agree on their tokens. Only what is certain is told."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from grammar_core.checks.grammar.unused_token import used_tokens
from grammar_core.model.findings import Code, Declared, Declares, InLexer, Severity
from grammar_core.model.lexspec import FIRST_CHARACTER, UNKNOWN
from grammar_core.pairing import Partner, Side, included_by, is_header_of
from grammar_core.syntax.host_code import words_of
from grammar_core.syntax.source import Diagnostic
from grammar_core.text.edits import Span
from grammar_core.text.wording import Guesses, code, listed

_OF_THE_LIBRARY = re.compile(
    r"\w*YY\w*|EOF|NULL|EXIT_\w+|E(?:INVAL|NOMEM|IO|RANGE|AGAIN|NOENT|ILSEQ)|TRUE|FALSE|\w+_(?:MAX|MIN)"
)


def disagreements(document: Side, found: Partner, read: Callable[[Partner], Side]) -> Iterator[Diagnostic]:
    if not document.grammar.rules:
        if (grammar := read(found)).is_whole:
            yield from _in_scanner(document, grammar)
    # Reading the scanner is left for the rare grammar that has a few tokens that its text lacks.
    elif 0 < len(_absent(document, found.text)) < len(document.grammar.tokens) // 2:
        scanner = read(found)
        for name in _unreturned(scanner, document):
            message = f"Rules use {code(name)}, but {code(scanner.base_name)} never returns it."
            span = document.source.locate(Declared(Declares.SYMBOL, name))
            yield Diagnostic(Code.UNRETURNED_TOKEN, Severity.INFORMATION, message, span, subject=name)


def _in_scanner(scanner: Side, grammar: Side) -> Iterator[Diagnostic]:
    source, declared = scanner.source, _spellings(grammar)
    returned = {name for effect in source.effects for name in effect.tokens if name.isidentifier()}
    guesses = Guesses(declared)
    for name in sorted(returned - set(declared)) if returned & set(declared) else ():
        uses = list(re.finditer(rf"(\breturn\b[\s(]*(?:\w+::)*(?:make_)?)?(?<![^\W_]){name}\b", scanner.text))
        is_foreign = name in _words(grammar.text) or not name.isupper() or _OF_THE_LIBRARY.fullmatch(name)
        if not is_foreign and all(use[1] for use in uses) and not _may_define(scanner, grammar, name):
            message = f"{code(grammar.base_name)} declares no token {code(name)}.{guesses.about(name)}"
            for use in uses:
                span = Span(use.end(1), use.end())
                yield Diagnostic(Code.UNDECLARED_TOKEN, Severity.WARNING, message, span, subject=name)
    if missing := _unreturned(scanner, grammar):
        message = f"The rules of {code(grammar.base_name)} use {listed(missing)}, which this scanner never returns."
        first = scanner.analysis.patterns.spec.conditions[0].name
        site = Declared(Declares.CONDITION, first)
        span = source.locate(site if site in source.declared else InLexer(0))
        yield Diagnostic(Code.UNRETURNED_TOKEN, Severity.WARNING, message, span)


def _spellings(grammar: Side) -> dict[str, str]:
    """The token that each word of the scanner's code stands for."""
    prefixes = grammar.source.token_prefixes
    return {prefix + token.name: token.name for token in grammar.grammar.tokens for prefix in prefixes}


@lru_cache(maxsize=8)
def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", text))


def _absent(grammar: Side, scanner: str) -> list[str]:
    words, prefixes = _words(scanner), grammar.source.token_prefixes
    names = (token.name for token in grammar.grammar.tokens[1:] if token.declared and token.name.isidentifier())
    return [name for name in names if not any(prefix + name in words for prefix in prefixes)]


def _unreturned(scanner: Side, grammar: Side) -> list[str]:
    """Certain only if every `return` names its token, and nothing else in the two files could make one."""
    declared = _spellings(grammar)
    returned = {name for effect in scanner.source.effects for name in effect.tokens}
    others = {name for name in returned if name not in declared and name[0] != "'" and name != "0"} - {FIRST_CHARACTER}
    if UNKNOWN in others or not all(map(str.isupper, others)) or returned.isdisjoint(declared) or "##" in scanner.text:
        return []
    if any(f"define {name}" in scanner.text for name in others) or re.search(r"#\s*define\s+yylex\b", grammar.text):
        return []
    used, numbers = used_tokens(grammar.analysis), grammar.analysis.sets.cfg.numbers
    in_rules = {symbol for body in grammar.analysis.sets.cfg.bodies for symbol in body} & used
    in_code = set[str]().union(*(words_of(grammar.text[slice(*span)]) for span in grammar.source.code_spans()))
    missing = [name for name in _absent(grammar, scanner.text) if numbers[name] in in_rules and name not in in_code]
    return missing if len(missing) < len(in_rules) // 2 or len(missing) == 1 else []


def _may_define(scanner: Side, grammar: Side, name: str) -> bool:
    """Whether some header that the scanner includes has the name, or cannot be read."""
    pending = [each for each in included_by(scanner.text) if not is_header_of(each, grammar.base_name)]
    for header in pending:
        text = scanner.neighbours.text(scanner.neighbours.beside(header))
        if not isinstance(text, str) or name in text or len(pending) > 50:
            return True
        pending += [
            each for each in included_by(text) if each not in pending and not is_header_of(each, grammar.base_name)
        ]
    return False
