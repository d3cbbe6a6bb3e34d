"""Examples in tokens, shown as text too where there is a scanner."""

from collections.abc import Iterable

from grammar_core.project.document import Document


def texts_of(document: Document, sentences: Iterable[tuple[str, ...]]) -> list[str | None]:
    if not document.scanner:
        return [None for _ in sentences]
    from grammar_core.project.token_texts import shown_text_of  # a grammar without a scanner starts sooner

    return [shown_text_of(document, sentence) for sentence in sentences]


def text_lines(text: str | None, label: str = "As text: ") -> list[str]:
    """The text is neither wrapped nor quoted, so that it can be pasted."""
    lines = (text or "").splitlines()
    return [label + lines[0]] if len(lines) == 1 else [label.rstrip(), *lines] if lines else []
