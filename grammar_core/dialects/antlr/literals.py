"""The characters that a string, a range or a set in an ANTLR lexer rule stands for."""

import re
from collections.abc import Iterator
from functools import lru_cache

from grammar_core.dialects.antlr.bodies import WILDCARD
from grammar_core.dialects.antlr.tokens import STRING
from grammar_core.dialects.antlr.unicode_properties import of_property
from grammar_core.model.chars import Chars, of_ranges
from grammar_core.model.regex import Opaque, Regex, literal
from grammar_core.syntax.escapes import BadSet, chars_of, members_of, unescaped

_ESCAPE = r"\\(?:u\{[0-9a-fA-F]+\}|u[0-9a-fA-F]{4}|\D)"
_PROPERTY = r"\\[pP]\{[^}]*\}"


class _Unknown(Exception):
    pass


def text_of(string: str) -> str:
    return unescaped(string[1:-1], _ESCAPE)


def members_in(spelled: str) -> Iterator[re.Match[str]]:
    """The members of a set in square brackets."""
    return members_of(spelled, 1, _ESCAPE, _PROPERTY)


@lru_cache(maxsize=8192)
def atom_of(spelled: str, caseless: bool) -> Regex:
    if spelled == WILDCARD:
        return Chars().complement()
    if re.fullmatch(STRING, spelled):
        return literal(text_of(spelled), caseless)
    try:
        if spelled[0] == "[":
            chars = chars_of(members_in(spelled), _of_property)
        else:
            low, high = (ord(text_of(string)[:1] or "\0") for string in re.findall(STRING, spelled)[:2])
            chars = of_ranges([(low, high)])
    except (_Unknown, BadSet, ValueError):
        return Opaque("it has a Unicode property, or a range, that gramlens does not know")
    return chars.caseless() if caseless else chars


def _of_property(member: re.Match[str]) -> Chars:
    chars = of_property(member[0][3:-1])
    if chars is None:
        raise _Unknown
    return chars.complement() if member[0][1] == "P" else chars


def in_both_cases(low: int, high: int, caseless: bool) -> list[tuple[int, int]]:
    """ANTLR changes the case of a range's two ends only, and only if they agree."""
    if not caseless or low > high:
        return [(low, high)]
    lower, upper = (_lower(low), _lower(high)), (_upper(low), _upper(high))
    is_mixed = (lower[0] == low) != (lower[1] == high)
    return [(low, high)] if is_mixed or lower[1] - lower[0] != upper[1] - upper[0] else [lower, upper]


def _lower(point: int) -> int:
    return ord(chr(point).lower()[0])


def _upper(point: int) -> int:
    """Java maps one character to one: `ß` stays, and `ᾳ` goes to its title case."""
    return next((ord(cased) for cased in (chr(point).upper(), chr(point).title()) if len(cased) == 1), point)
