"""The tokens that a grammar's scanner makes of a text, by the quickest way that its dialect has."""

from collections.abc import Callable

from grammar_core.base.derived import derived
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.lexemes import lexemes_of


def tokens_in(document: Document, text: str, scanner: Document | None = None) -> list[str] | None:
    """The tokens that the grammar's scanner makes of a text, without `closing_tokens`. None if it fails."""
    if tokenizer := _tokenizer(document):
        return tokenizer(text)
    try:
        lexemes = lexemes_of(text, document, scanner or document.scanner, scan=True)
    except BadInput:
        return None
    return [lexeme.token for lexeme in lexemes if lexeme.text]


@derived
def closing_tokens(document: Document) -> tuple[str, ...]:
    """The tokens that the scanner returns at the end of the input. They need no text."""
    try:
        lexemes = () if document.dialect.runner else lexemes_of("", document, document.scanner, scan=True)
    except BadInput:
        return ()
    return tuple(lexeme.token for lexeme in lexemes)


@derived
def _tokenizer(document: Document) -> Callable[[str], list[str] | None] | None:
    return document.runner.tokenizer if document.runner else None


def needs_parser(document: Document) -> bool:
    """Whether the scanner asks the parser which tokens to look for, or can be run only together with it."""
    return bool(document.dialect.runner) and not _tokenizer(document)
