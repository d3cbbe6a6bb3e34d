"""A grammar over pieces of text, in which two ways to cut one text are two parses of one sentence.

For the clash of `NAME` with `"not" NAME` in `nota`, the pieces are `not‿` and `a`. Each terminal becomes a rule:

    NAME  → any NAME | not‿ a | a
    "not" → any "not" | not‿
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from grammar_core.decisions.clashes import CutText
from grammar_core.decisions.lexicon import Word
from grammar_core.model.grammar import Alternative, Grammar, Rule, Token
from grammar_core.model.lexspec import Lexing

_ANY = "any "


class _TextPiece(NamedTuple):
    text: str
    is_glued: bool
    """Whether the next piece follows with nothing between."""

    @property
    def name(self) -> str:
        return f"‹{self.text!r}{'‿' * self.is_glued}›"


class PiecedGrammar:
    """Its rules begin with those of the original, so a site in that means the same here."""

    def __init__(self, original: Grammar, clashes: Iterable[CutText], lexing: Lexing) -> None:
        self._pieces: dict[str, _TextPiece] = {}
        bodies: dict[str, dict[tuple[str, ...], None]] = {}
        for text, cuts in clashes:
            borders = sorted({0, *(cut.end for cut in cuts)})
            pieces = [_TextPiece(text[start:end], end < len(text)) for start, end in pairwise(borders)]
            self._pieces |= {piece.name: piece for piece in pieces}
            for token, start, end in cuts:
                body = tuple(piece.name for piece in pieces[borders.index(start) : borders.index(end)])
                bodies.setdefault(token, {})[body] = None
        tokens = [Token(_ANY + token.name) if token.name in bodies else token for token in original.tokens]
        # A terminal has a decision of its own only if the lexer can end it in several places.
        # The search tries later alternatives first, and the first clashes read best.
        is_decided = lexing is not Lexing.EVERY_LENGTH
        rules = (
            Rule(token, tuple(map(Alternative, [(_ANY + token,), *reversed(own)])), is_token_set=is_decided)
            for token, own in bodies.items()
        )
        self.grammar = original._replace(
            rules=(*original.rules, *rules), tokens=(*tokens, *map(Token, self._pieces)), lexer=None
        )

    @property
    def has_pieces(self) -> bool:
        return bool(self._pieces)

    def parts(self, tokens: Sequence[str]) -> list[str | Word] | None:
        """A sentence in the original's terminals and in words. None if it has no piece."""
        parts, glued = list[str | Word](), ""
        for token in tokens:
            if not (piece := self._pieces.get(token)):
                parts += [Word(glued)] if glued else []
                parts.append(token.removeprefix(_ANY))
                glued = ""
            elif piece.is_glued:
                glued += piece.text
            else:
                parts.append(Word(glued + piece.text))
                glued = ""
        parts += [Word(glued)] if glued else []
        return parts if any(isinstance(part, Word) for part in parts) else None
