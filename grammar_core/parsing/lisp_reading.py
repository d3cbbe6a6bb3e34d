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


class _Bracket(NamedTuple):
    """One that is still open."""

    indent: int
    """Of its line."""
    column: int
    outer: "_Bracket | None"


class Mismatch(NamedTuple):
    word: int
    """The first of the actual words that the text lacks; or their number, if the text goes on after them."""
    offset: int
    """Where the word before it ends in the text."""
    bracket: _Bracket | None


def normalised(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").strip(" \t\n")


def mismatch_of(text: str, words: Sequence[LispWord]) -> Mismatch | None:
    """None if a `normalised` text spells these words.

    On one line, each blank counts, since it may be a token. On several lines, any white space may stand for a blank.
    A `)` after white space is a token, as ANTLR prints it. But if the text has closing brackets after white space too,
    a `)` that starts a line is a token only if it is indented under its rule.
    """
    counts_blanks = "\n" not in text or any(word.text != word.text.strip(" ") or not word.text for word in words)
    offset, blanks, line, indent = 0, -1, 0, 0
    bracket, mismatch = None, None
    ends_apart = _ends_apart(text)
    doubtful: Mismatch | None = None
    """The first closing bracket that would be read as a token if the actual tree were not known."""
    apart: Mismatch | None = None
    """A closing bracket, since the last other word, that stands where a token could."""
    misfit: Mismatch | None = None
    """The first `)` that has been taken against its indentation."""
    for index, (kind, printed, _, _) in enumerate(words):
        checkpoint()
        blanks += (kind is not WordKind.CLOSE) + len(printed) - len(printed.lstrip(" "))
        if not (core := printed.strip(" ")):
            continue
        start, here = _end_of_gap(text, offset), Mismatch(index, offset, bracket)
        gap, end = text[offset:start], start + len(core)
        fits = len(gap) == blanks if counts_blanks and "\n" not in gap else len(gap) >= blanks
        if not (fits and text.startswith(core, start) and text[end : end + 1] in " \t\n)"):
            mismatch = here
            break
        if starts_line := "\n" in gap:
            line = offset + gap.rindex("\n") + 1
            indent = start - line
        if kind is WordKind.CLOSE and bracket:
            if len(gap) > blanks:
                is_outdented = starts_line and indent <= bracket.column
                apart = apart or (None if is_outdented else here)
                doubtful = doubtful or (None if is_outdented and ends_apart else here)
            bracket = bracket.outer
        else:
            if core[0] == ")" and bracket:
                misfit = misfit or apart or (here if starts_line and indent <= bracket.indent else None)
            bracket, apart = _Bracket(indent, start - line, bracket) if kind is WordKind.OPEN else bracket, None
        offset, blanks = end, len(printed) - len(printed.rstrip(" "))
    mismatch = mismatch or (Mismatch(len(words), offset, None) if offset < len(text) else None)
    mismatch = (misfit if ends_apart or doubtful else None) or mismatch
    return doubtful if mismatch and doubtful and doubtful.word < mismatch.word else mismatch


def guessed_words(
    text: str, actual: Sequence[LispWord], mismatch: Mismatch, rules: Collection[str]
) -> list[LispWord] | None:
    """The words of the text. None unless they make one tree."""
    kept, offset, bracket = mismatch
    while kept and not actual[kept - 1].text.strip(" "):  # these have not been looked for yet
        kept -= 1
    words, is_one_line, is_loose = list(actual[:kept]), "\n" not in text, _ends_apart(text)
    if words and text.startswith(blanks := words[-1].text[len(words[-1].text.rstrip(" ")) :], offset):
        offset += len(blanks)
    tokens = [word for word in reversed(actual[kept:]) if word.kind is WordKind.TOKEN]
    title = re.compile(_TITLE.format("".join(rf"{re.escape(rule)}(?::\w+)?|" for rule in rules if " " in rule)))
    line = text.rfind("\n", 0, offset) + 1
    indent = _end_of_gap(text, line) - line
    while offset < len(text) and (bracket or not words):
        checkpoint()
        start = _end_of_gap(text, offset)
        if starts_line := "\n" in text[offset:start]:
            indent = start - text.rindex("\n", offset, start) - 1
        is_outdented = is_loose and starts_line and bracket and indent <= bracket.indent
        if bracket and text[start] == ")" and (start == offset or is_outdented):
            word, offset = CLOSING, start + 1
        elif bracket and (token := _next_token(text, offset + 1, None if is_one_line else start, tokens)):
            word, offset = token
        elif bracket and text[start] == ")" and not is_one_line:
            word, offset = CLOSING, start + 1
        elif is_one_line and start - offset > 2 - (text[start] == ")"):
            end = max(start - 1, offset + 2)
            word, offset = LispWord(WordKind.TOKEN, text[offset + 1 : end]), end
        elif found := title.match(text, start):
            word, offset = LispWord(WordKind.OPEN, found[0]), found.end()
            bracket = _Bracket(indent, 0, bracket)
        else:
            found = _ANY_WORD.match(text, start)
            assert found
            kind = WordKind.EMPTY if found[0].partition(":")[0] in rules else WordKind.TOKEN
            word, offset = LispWord(kind, found[0]), found.end()
        words.append(word)
        bracket = bracket.outer if bracket and word is CLOSING else bracket
    is_rule = words and words[0].kind is not WordKind.TOKEN
    return words if is_rule and not bracket and offset == len(text) else None


def _next_token(text: str, exact: int, loose: int | None, tokens: list[LispWord]) -> tuple[LispWord, int] | None:
    """Takes the token off `tokens`, which are reversed, with any that the text lacks. Also gives where it ends.

    It would start at `exact` after one blank, and at `loose` after all the layout.
    """
    for skipped, token in enumerate(reversed(tokens[-_TOKENS_AHEAD:])):
        core = token.text.strip(" ")
        place, spelling = (loose, core) if core and loose else (exact, token.text)
        if (
            (core or not skipped)
            and text.startswith(spelling, place)
            and _END_OF_WORD.match(text, place + len(spelling))
        ):
            del tokens[-1 - skipped :]
            return token, place + len(spelling)
    return None


def _ends_apart(text: str) -> bool:
    """Whether the last bracket is on a line of its own."""
    return text[text.rfind("\n") + 1 :].lstrip(" \t") == ")"


def _end_of_gap(text: str, offset: int) -> int:
    gap = _GAP.match(text, offset)
    assert gap
    return gap.end()
