"""A pasted text with its markup put into plain signs. Every character keeps its offset, so the tree fits both texts."""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.dialects.bnf.lexicon import FILLER

_LINE = re.compile(r"[^\r\n]+")


class Transcript:
    def __init__(self, text: str) -> None:
        self.original = text
        self.markup = ""
        """`LaTeX` or `Markdown`, if the text is either."""
        self.is_markdown = False
        """Which it can be around LaTeX, too."""
        self.has_table = False
        self.first_change: tuple[Span, str] | None = None
        """The place of a change, and what the text there was taken for."""
        self.comments: list[Span] = []
        self.left_out: list[Span] = []
        """Text that is neither a comment nor markup, and is not read. The author must be told."""
        self._text = text
        self._pending: list[tuple[int, str]] = []

    @property
    def text(self) -> str:
        if self._pending:
            characters = list(self._text)
            for start, signs in self._pending:
                characters[start : start + len(signs)] = signs
            self._text, self._pending = "".join(characters), []
        return self._text

    def lines(self) -> Iterator[re.Match[str]]:
        return _LINE.finditer(self.text)

    def respell(self, span: tuple[int, int], signs: str, what: str) -> None:
        """The token `signs` then covers the whole span."""
        self._put(span, signs.ljust(span[1] - span[0], FILLER), what)

    def blank(self, span: tuple[int, int], what: str, first: str = "") -> None:
        self._put(span, first + re.sub(r"[^\r\n]", " ", self._text[span[0] + len(first) : span[1]]), what)

    def comment(self, span: tuple[int, int], what: str) -> None:
        self.comments.append(Span(*span))
        self.blank(span, what)

    def leave_out(self, span: tuple[int, int], what: str) -> None:
        part = self._text[span[0] : span[1]]
        if part.strip():
            start = span[0] + len(part) - len(part.lstrip())
            self.left_out.append(Span(start, start + len(part.strip())))
            self.blank(span, what)

    def _put(self, span: tuple[int, int], signs: str, what: str) -> None:
        assert len(signs) == span[1] - span[0]
        if signs != self._text[span[0] : span[1]]:
            self._pending.append((span[0], signs))
            self.first_change = self.first_change or (Span(*span), what)
