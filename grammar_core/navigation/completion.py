"""What can be typed at the cursor."""

import re
from collections.abc import Iterator
from itertools import islice

from grammar_core.base.edits import Span
from grammar_core.base.lines import line_start
from grammar_core.dialects.catalogue import all_codes
from grammar_core.editing.editor_support import Suggestion, Wanted, typed_in
from grammar_core.model.grammar import END
from grammar_core.model.method import Method
from grammar_core.navigation.outline import SymbolKind
from grammar_core.project.document import Document
from grammar_core.project.pragmas import HELP
from grammar_core.syntax.cursor import is_in_comment
from grammar_core.syntax.host_code import code_words

_LOOKED_AT = 500
_Completion = tuple[Suggestion, SymbolKind | None]
"""A suggestion that is a name comes with its kind."""


def completions(document: Document, offset: int) -> tuple[Span, list[_Completion]]:
    """The span to replace, and the suggestions."""
    before = document.text[max(line_start(document.text, offset), offset - _LOOKED_AT) : offset]
    if is_in_comment(document.source, offset):
        typed = typed_in(before, r"[-\w]")
        in_comment = _in_comment(before[: len(before) - typed])
        return Span(offset - typed, offset), [(suggestion, None) for suggestion in in_comment]
    expected = document.editor_support.expected(offset, before)
    span = Span(offset - expected.typed, offset)
    names = [name for wanted in expected.names for name in _names(document, wanted)]
    if Wanted.TOKEN_IN_CODE in expected.names and expected.typed:
        listed = {suggestion.label for suggestion, _ in names}
        words = sorted(_words_of_code(document, document.text[span.start]) - listed)
        names += [(Suggestion(word, is_word=True), None) for word in words]
    names = [(name, kind) for name, kind in names if not _stands_only_at(span, name.label, document.text)]
    return span, [*names, *((word, None) for word in expected.words)]


def _words_of_code(document: Document, initial: str) -> set[str]:
    """The words in the file's code. An editor stops offering them itself once the server offers tokens."""
    blocks = (block for block in document.source.tree.blocks if initial in block.text)
    return {word for block in blocks for word in code_words(block) if word[0] == initial}


def _stands_only_at(typed: Span, name: str, text: str) -> bool:
    """A half-typed word is a symbol of the grammar too, but it is no completion of itself."""
    if not text.startswith(name, typed.start) or typed.start + len(name) < typed.end:
        return False
    whole_words = re.finditer(rf"(?<!\w){re.escape(name)}(?!\w)", text)
    return [word.start() for word in islice(whole_words, 2)] == [typed.start]


def _in_comment(before: str) -> list[Suggestion]:
    _, speaks, said = before.partition("gramlens:")
    if not speaks or said.lstrip().startswith(("accepts", "rejects")):
        return []
    if said.count("[") > said.count("]"):
        return [Suggestion(known) for known in all_codes()]
    if said.endswith("method="):
        return [Suggestion(method.value, method.label) for method in Method]
    return [Suggestion(word, text) for word, text in HELP.items()]


def _names(document: Document, wanted: Wanted) -> Iterator[_Completion]:
    grammar, types, lexer = document.grammar, document.source.types, document.grammar.lexer
    if wanted in (Wanted.SYMBOL, Wanted.RULE):
        rules = dict.fromkeys(rule.name for rule in grammar.rules if not (rule.is_token_set or rule.template))
        yield from ((Suggestion(name, types.get(name, "")), SymbolKind.RULE) for name in rules)
    if wanted is Wanted.SYMBOL:
        for token in grammar.tokens:
            if token.name not in (END, grammar.conventions.undefined_token):
                yield Suggestion(token.name, token.alias or types.get(token.name, "")), SymbolKind.TOKEN
    elif wanted is Wanted.TOKEN_IN_CODE and (owner := document if grammar.rules else document.partner):
        prefix = owner.source.token_prefixes[0]
        for token in owner.grammar.tokens:
            if token.declared and token.name.isidentifier():
                yield Suggestion(prefix + token.name), SymbolKind.TOKEN
    elif wanted is Wanted.TAG:
        tags = dict.fromkeys([*document.editor_support.members(), *types.values()])
        yield from ((Suggestion(tag), None) for tag in tags)
    elif wanted is Wanted.DEFINITION and lexer:
        names = (rule.name for rule in lexer.rules if rule.name and "." not in rule.name)
        yield from ((Suggestion(name), SymbolKind.DEFINITION) for name in names)
    elif wanted is Wanted.CONDITION and lexer:
        yield from ((Suggestion(condition.name), SymbolKind.CONDITION) for condition in lexer.conditions)
