"""Spans that follow the edits of a text. They move only when asked for, since a key must not wait for thousands."""

from grammar_core.base.edits import Edit, Span, difference


class MovingSpans:
    def __init__(self, text: str, spans: dict[str, Span]) -> None:
        self._text, self._edits = text, list[Edit]()
        self._moved = 0, spans
        """How many of the edits the spans have followed."""

    def follow(self, text: str) -> None:
        if text != self._text:
            self._edits.append(difference(self._text, text))
            self._text = text

    def spans(self) -> dict[str, Span]:
        """Any thread may call this. A span that an edit has taken away is left out."""
        done, spans = self._moved
        for edit in (edits := self._edits[done:]):
            spans = {key: moved for key, span in spans.items() if (moved := edit.move(span))}
        self._moved = done + len(edits), spans
        return spans
