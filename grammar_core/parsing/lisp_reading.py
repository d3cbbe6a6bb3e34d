"""Reads a saved tree beside the tree that it should be.

The LISP form quotes nothing, so `(`, `a b` and `x)` can all be tokens, and it has no one reading. Whether the text is
the actual tree is therefore decided by following that tree's words. Only what comes after a mismatch is read on a
guess, and that serves only to show the difference.
"""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.parsing.lisp_form import CLOSING, LispWord, WordKind

_GAP = re.compile(r"[ \t\n]*")
_END_OF_WORD = re.compile(r"\)*+(?![^ \t\n])")
_ANY_WORD = re.compile(r"""("(?:\\.|[^"\n]){0,500}"|'(?:\\.|[^'\n]){0,500}'|[^ \t\n](?:\)*+[^ \t\n)])*+)""")
_TITLE = r"\((?:{}[^\s()]+)(?=[ \t\n])"
_TOKENS_AHEAD = 3
"""The guess finds its place again if the input has gained fewer tokens than this."""


class Mismatch(NamedTuple):
    word: int
    """The first of the actual words that the text lacks; or their number, if the text goes on after them."""
    offset: int
    """Where the word before it ends in the text."""


def normalised(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").strip(" \t\n")


def mismatch_of(text: str, words: Sequence[LispWord]) -> Mismatch | None:
    """None if a `normalised` text spells these words.

    On one line, each blank counts, since it may be a token. On several lines, any white space may stand for a blank.
    A `)` after white space is a token, as ANTLR prints it. In a text that also has closing brackets after white space,
    a `)` that starts a line is a token if it is indented under its rule.
    """
    has_blank_tokens = any(word.text != word.text.strip(" ") or not word.text for word in words)
    counts_blanks = has_blank_tokens or "\n" not in text
    offset, blanks, line, indent = 0, -1, 0, 0
    opened: list[tuple[int, int]] = []
    """For each open bracket, the indentation of its line, and its column."""
    is_loose, misfit, stray, mismatch = False, None, None, None
    for index, (kind, printed, _, _) in enumerate(words):
        if not index % 4096:
            checkpoint()
        blanks += (kind is not WordKind.CLOSE) + len(printed) - len(printed.lstrip(" "))
        if not (core := printed.strip(" ")):
            continue
        start = _end_of_gap(text, offset)
        gap, end = text[offset:start], start + len(core)
        fits = len(gap) == blanks if counts_blanks and "\n" not in gap else len(gap) >= blanks
        if not (fits and text.startswith(core, start) and text[end : end + 1] in " \t\n)"):
            mismatch = Mismatch(index, offset)
            break
        if starts_line := "\n" in gap:
            line = offset + gap.rindex("\n") + 1
            indent = start - line
        if kind is WordKind.CLOSE:
            _, column = opened.pop()
            is_loose |= len(gap) > blanks
            if len(gap) > blanks and not (starts_line and indent <= column):
                stray = stray or Mismatch(index, offset)
        else:
            if core[0] == ")":
                is_outdented = starts_line and opened and indent <= opened[-1][0]
                misfit = misfit or stray or (Mismatch(index, offset) if is_outdented else None)
            elif kind is WordKind.OPEN:
                opened.append((indent, start - line))
            stray = None
        offset, blanks = end, len(printed) - len(printed.rstrip(" "))
    if is_loose and misfit:
        return misfit
    return mismatch or (Mismatch(len(words), offset) if offset < len(text) else None)


def guessed_words(
    text: str, actual: Sequence[LispWord], mismatch: Mismatch, rules: Collection[str]
) -> list[LispWord] | None:
    """The words of the text. None unless they make one tree."""
    kept, offset = mismatch
    while kept and not actual[kept - 1].text.strip(" "):  # these have not been looked for yet
        kept -= 1
    words = list(actual[:kept])
    offset += len(words[-1].text) - len(words[-1].text.rstrip(" ")) if words and "\n" not in text else 0
    tokens = [word for word in reversed(actual[kept:]) if word.kind is WordKind.TOKEN]
    depth = sum((word.kind is WordKind.OPEN) - (word.kind is WordKind.CLOSE) for word in words)
    title = re.compile(_TITLE.format("".join(rf"{re.escape(rule)}(?::\w+)?|" for rule in rules if " " in rule)))
    has_loose_brackets = re.search(r"\n[ \t]*\)+$", text) is not None
    while offset < len(text) and (depth or not words):
        checkpoint()
        start = _end_of_gap(text, offset)
        is_loose = has_loose_brackets and "\n" in text[offset:start]
        if words and text[offset] == ")":
            word, offset = CLOSING, offset + 1
        elif words and (token := _next_token(text, offset, start, tokens, is_loose)):
            word, offset = token
        elif words and text[start] == ")" and "\n" in text[offset:start]:
            word, offset = CLOSING, start + 1
        elif found := title.match(text, start):
            word, offset = LispWord(WordKind.OPEN, found[0]), found.end()
        else:
            found = _ANY_WORD.match(text, start)
            assert found
            kind = WordKind.EMPTY if found[0].partition(":")[0] in rules else WordKind.TOKEN
            word, offset = LispWord(kind, found[0]), found.end()
        words.append(word)
        depth += (word.kind is WordKind.OPEN) - (word.kind is WordKind.CLOSE)
    return words if words and not depth and offset == len(text) else None


def _next_token(
    text: str, offset: int, start: int, tokens: list[LispWord], is_loose: bool
) -> tuple[LispWord, int] | None:
    """Takes the token off `tokens`, which are reversed, with any that the text lacks. Also gives where it ends."""
    for skipped, token in enumerate(reversed(tokens[-_TOKENS_AHEAD:])):
        if token.text == ")" and is_loose and (skipped or not _is_under_its_line(text, offset, start)):
            continue
        for place, spelling in ((offset + 1, token.text), (start, token.text.strip(" "))):
            end = place + len(spelling)
            is_there = text.startswith(spelling, place) and bool(spelling or (place == offset + 1 and not skipped))
            if is_there and _END_OF_WORD.match(text, end) and (spelling or "\n" not in text[offset:start]):
                del tokens[-1 - skipped :]
                return token, end
    return None


def _is_under_its_line(text: str, offset: int, start: int) -> bool:
    """Whether the word at `start`, which begins a line, is indented at least as far as the line before."""
    before = text.rfind("\n", 0, offset) + 1
    return start - text.rfind("\n", 0, start) - 1 >= _end_of_gap(text, before) - before


def _end_of_gap(text: str, offset: int) -> int:
    gap = _GAP.match(text, offset)
    assert gap
    return gap.end()
