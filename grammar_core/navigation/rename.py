"""Renames a symbol everywhere, or refuses. The new text is read again, and must be the same grammar."""

import re
from collections import Counter

from grammar_core.base.edits import Edit, apply_edits
from grammar_core.base.wording import code
from grammar_core.checks.check import Stage
from grammar_core.editing.parts import Refused
from grammar_core.model.findings import Severity
from grammar_core.model.grammar import symbols_in
from grammar_core.navigation.names import Name, OccurrenceRole, Space, occurrences, words_in_code
from grammar_core.navigation.references import Place, references
from grammar_core.project.document import Document


def places_to_rename(document: Document, name: Name) -> list[Place]:
    """Raises `Refused` if the name cannot be changed, whatever the new one."""
    if name.space in (Space.TAG, Space.FILE):
        raise Refused("only rules, tokens, definitions and start conditions can be renamed")
    if not re.fullmatch(document.editor_support.name_pattern, name.text):
        raise Refused(f"{code(name.text)} is a literal, and has no name")
    lexer, grammar = document.grammar.lexer, document.grammar
    is_first_condition = lexer and name == (Space.CONDITION, lexer.conditions[0].name)
    if is_first_condition or name.text in (
        grammar.error_token,
        *(each.name for each in grammar.tokens[:1] if not each.declared),
    ):
        raise Refused(f"{code(name.text)} is built in")
    places = [place for place in references(document, name) if not place.occurrence.is_alias]
    if broken := next((place.document for place in places if not place.document.source.readable), None):
        raise Refused(f"{code(broken.base_name)} has a syntax error, so some uses could be missed")
    is_defined = any(place.occurrence.role is OccurrenceRole.DEFINITION for place in places)
    if document.dialect.imports and not is_defined and document.editor_support.is_borrowed(name.text):
        raise Refused(f"{code(name.text)} comes from a file that gramlens cannot change")
    return places


def rename(document: Document, name: Name, new: str) -> dict[Document, list[Edit]]:
    """Raises `Refused`."""
    places = places_to_rename(document, name)
    if name.text[0] == "<" and new[:1] != "<":
        new = f"<{new}>"
    in_code = any(place.occurrence.role is OccurrenceRole.CODE for place in places)
    why = document.editor_support.why_not_a_name(name.text, new) or "code uses the name" * (
        in_code and not new.isidentifier()
    )
    if why:
        raise Refused(f"{code(new)} cannot be the name: {why}")
    edits: dict[Document, list[Edit]] = {}
    for place in places if new != name.text else ():
        spelled = place.document.editor_support.in_code(new) if place.occurrence.role is OccurrenceRole.VALUE else new
        edits.setdefault(place.document, []).append(Edit(*place.span, spelled))
    prefixes = tuple(prefix for each in edits for prefix in each.source.token_prefixes)
    for each, own in edits.items():
        space = Space.SYMBOL if name.space is Space.RETURNED else name.space
        is_token_here = not each.grammar.rules and in_code and name.space is not Space.CONDITION
        if occurrences(each, Name(space, new)) * (not is_token_here) or (
            in_code and any(words_in_code(each, new, prefixes))
        ):
            raise Refused(f"{code(each.base_name)} already has something called {code(new)}")
        own += _in_comments(each, name.text, new)
    texts = {each.resolver.path: apply_edits(each.text, own) for each, own in edits.items()}
    for each in edits:
        _check(each, texts, new)
    return edits


def _in_comments(document: Document, old: str, new: str) -> list[Edit]:
    """Examples and `start=` name symbols too."""
    word = re.compile(rf"(?<![^\s,=]){re.escape(old)}(?![^\s,])")
    return [
        Edit(*found.span(), new) for span in document.pragmas.naming for found in word.finditer(document.text, *span)
    ]


def _check(before: Document, texts: dict[str, str], new: str) -> None:
    resolver = before.resolver.with_texts(texts)
    after = Document(texts[resolver.path], before.file_name, before.settings, before, resolver)

    def shape(document: Document) -> object:
        paths = [[path for path, _ in symbols_in(rule.alternatives)] for rule in document.grammar.rules]
        return paths, len(document.grammar.tokens)

    def faults(document: Document) -> Counter[str]:
        return Counter(each.code for each in document.diagnostics([Stage.NAMES]) if each.severity is Severity.ERROR)

    if shape(before) != shape(after) or faults(after) - faults(before):
        raise Refused(f"with {code(new)}, {code(before.base_name)} would be read differently")
