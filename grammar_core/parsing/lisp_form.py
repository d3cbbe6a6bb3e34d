"""A tree in the LISP form of ANTLR's `toStringTree`, such as `(sum (term 1) + (term 2) <EOF>)`.

The form is kept as a flat list of words, which needs no recursion at any depth and can be sent to another process.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.base.records import maker_of
from grammar_core.model.grammar import Grammar
from grammar_core.parsing.trees import ParseTree

_ESCAPES = str.maketrans({"\n": "\\n", "\r": "\\r", "\t": "\\t"})
_DEEPEST_INDENT = 60
"""Without a bound, the text of a deep tree would grow with the square of its size."""


class WordKind(Enum):
    OPEN = auto()
    TOKEN = auto()
    EMPTY = auto()
    """A rule without children, which has no brackets."""
    CLOSE = auto()


class LispWord(NamedTuple):
    kind: WordKind
    text: str
    """As it is printed: `(sum`, `+` or `)`. A token's text may be empty, or hold blanks and brackets."""
    start: int = 0
    end: int = 0
    """The part of the input that the word's node covers."""


CLOSING = LispWord(WordKind.CLOSE, ")")
_make_word = maker_of(LispWord)


def words_of(tree: ParseTree, grammar: Grammar, title: Callable[[ParseTree], str] | None = None) -> list[LispWord]:
    """`title` gives what stands for a rule's node, in place of its name."""
    words: list[LispWord] = []
    pending: list[ParseTree | None] = [tree]
    while pending:
        if (node := pending.pop()) is None:
            words.append(CLOSING)
        elif node.children is None:
            text = node.text.translate(_ESCAPES) or _without_text(node.symbol, grammar)
            words.append(_make_word((WordKind.TOKEN, text, node.start, node.end)))
        elif node.children:
            words.append(_make_word((WordKind.OPEN, f"({title(node) if title else node.symbol}", node.start, node.end)))
            pending.append(None)
            pending += reversed(node.children)
        else:
            words.append(LispWord(WordKind.EMPTY, title(node) if title else node.symbol, node.start, node.end))
        if not len(words) % 4096:
            checkpoint()
    return words


def _without_text(token: str, grammar: Grammar) -> str:
    if token == grammar.tokens[0].name:
        return "<EOF>"
    return f"<{token}>" if grammar.conventions.names_empty_tokens else ""


def on_one_line(words: Iterable[LispWord]) -> str:
    return "".join([")" if word.kind is WordKind.CLOSE else f" {word.text}" for word in words])[1:]


def laid_out(words: Sequence[LispWord], newline: str = "\n") -> str:
    """Each rule with children starts a line, but not after a token that ends in a blank: an editor would trim it."""

    def parts() -> Iterator[str]:
        depth, last = 0, ""
        for kind, text, _, _ in words:
            if kind is WordKind.OPEN and last[-1:].strip():
                yield newline + "  " * min(depth, _DEEPEST_INDENT)
            elif depth and kind is not WordKind.CLOSE:
                yield " "
            yield text
            depth, last = depth + (kind is WordKind.OPEN) - (kind is WordKind.CLOSE), text

    return "".join(parts())
