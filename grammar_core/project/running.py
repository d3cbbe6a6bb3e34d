"""Runs a text through a document: by its dialect's own runner, or by one of gramlens's parsers."""

from grammar_core.parsing import methods
from grammar_core.project.document import Document
from grammar_core.project.inputs import lexemes_of


def run_text(
    document: Document,
    text: str,
    method: str | None = None,
    *,
    scanner: Document | None = None,
    scan: bool | None = None,
    limited: bool = False,
    most: int = 10,
) -> methods.Run:
    """Raises `BadInput`, `Unfit` and `LimitExceeded`. Naming a method or a scanner asks for gramlens's parsers."""
    runner = document.dialect.runner
    if runner and method is None and scanner is None and scan is not False:
        return runner(document, text)
    lexemes = lexemes_of(text, document, scanner or document.scanner, scan)
    return methods.run(document.analysis, lexemes, method or methods.own_method(document.analysis), limited, most)
