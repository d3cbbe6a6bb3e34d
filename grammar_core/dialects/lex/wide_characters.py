"""The places where flex splits a character of several bytes, and patterns that keep it whole."""

from collections.abc import Iterator
from itertools import pairwise, zip_longest
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.dialects.lex.lowering import ScannerFacts
from grammar_core.dialects.lex.pattern_tokens import POSIX_CLASS
from grammar_core.syntax.escapes import ESCAPE, members_of
from grammar_core.syntax.nodes import Kind, Node, Placed
from grammar_core.syntax.source import Source

SPLIT_CHARACTER = "split-character"
_FIRST_OF_EACH_LENGTH = (0x80, 0x800, 0x10000, 0x110000)
_LOWEST_LATER, _HIGHEST_LATER = b"\x80", b"\xbf"
"""The range of each byte after a character's first."""


class SplitCharacter(NamedTuple):
    span: Span
    message: str
    whole: str
    """The pattern to write in place of the span. It is empty if no short pattern would do."""


def split_characters(source: Source) -> Iterator[SplitCharacter]:
    facts = source.meaning
    assert isinstance(facts, ScannerFacts)
    for base, block in source.tree.placed() if facts.options.splits_characters else ():
        pattern = None if block.problems or block.text.isascii() else block.node.first(Kind.PATTERN)
        tokens = [token for token in pattern.children if token.kind is not Kind.COMMENT] if pattern else []
        has_class_operator = any(token.name in ("{-}", "{+}") for token in tokens)
        for token, after in zip_longest(tokens, tokens[1:]):
            if token.kind is not Kind.LITERAL or token.name.isascii() or token.name[0] == '"':
                continue
            span, wide = Placed(base, token).span, next(char for char in token.name if not char.isascii())
            if token.name[0] == "[":
                what = f"this class {'leaves out' if token.name[1] == '^' else 'matches'} each of them on its own"
                whole = "" if has_class_operator else _as_alternatives(token.name)
                yield SplitCharacter(span, _message(wide, what), whole)
            elif after and _repeats_one_byte(after, facts.options.loose_counts):
                message = _message(wide, f"{code(after.name)} applies only to the last of them")
                yield SplitCharacter(span, message, f"({token.name})")


def _repeats_one_byte(token: Node, loose_counts: bool) -> bool:
    return token.name in ("*", "+", "?") or (token.kind is Kind.NUMBER and not loose_counts)


def _message(character: str, consequence: str) -> str:
    shown = code(character) if character.isprintable() else f"U+{ord(character):04X}"
    return f"In UTF-8, {shown} is {len(_bytes_of(character))} bytes, and {consequence}."


def _bytes_of(character: str) -> bytes:
    return character.encode("utf-8", "surrogatepass")


def _as_alternatives(spelled: str) -> str:
    """Writes a class as alternatives: one for its ASCII members, and one or more for each of the others."""
    narrow, wide = "", list[str]()
    for member in members_of(spelled, 1, ESCAPE, POSIX_CLASS):
        low, high = (member["low"] or "")[-1:], (member["high"] or member["low"] or "")[-1:]
        if member[0].isascii():
            narrow += ("\\" if member[0][0] in "^-]" else "") + member[0]
        elif low.isascii() or low > high:
            return ""
        else:
            wide += [low] if low == high and low.isprintable() else _of_range(ord(low), ord(high))
    return "" if spelled[1] == "^" else f"({'|'.join([f'[{narrow}]', *wide] if narrow else wide)})"


def _of_range(low: int, high: int) -> Iterator[str]:
    for first, end in pairwise(_FIRST_OF_EACH_LENGTH):
        if (start := max(low, first)) <= (stop := min(high, end - 1)):
            yield from _between(_bytes_of(chr(start)), _bytes_of(chr(stop)))


def _between(low: bytes, high: bytes) -> list[str]:
    """Patterns for the characters from `low` to `high`, which have the same number of bytes."""
    if not low:
        return [""]
    first, last, least, most = low[0], high[0], _LOWEST_LATER * (len(low) - 1), _HIGHEST_LATER * (len(low) - 1)
    if first == last:
        return [f"\\x{first:02X}{rest}" for rest in _between(low[1:], high[1:])]
    if low[1:] != least:
        return _between(low, low[:1] + most) + _between(bytes([first + 1]) + least, high)
    if high[1:] != most:
        return _between(low, bytes([last - 1]) + most) + _between(high[:1] + least, high)
    return [f"[\\x{first:02X}-\\x{last:02X}]" + "[\\x80-\\xBF]" * len(least)]
