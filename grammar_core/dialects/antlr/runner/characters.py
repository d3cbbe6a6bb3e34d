"""The characters that ANTLR's lexer takes for a string, a range or a set."""

import re
from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.dialects.antlr.bodies import WILDCARD
from grammar_core.dialects.antlr.literals import in_both_cases, members_in, text_of
from grammar_core.dialects.antlr.runner.atn import refusal
from grammar_core.dialects.antlr.tokens import STRING
from grammar_core.dialects.antlr.unicode_properties import of_property
from grammar_core.model.chars import Chars, of_ranges
from grammar_core.syntax.escapes import point_of

_STRING = re.compile(STRING)


def sets_of(spelled: str, caseless: bool) -> list[Chars]:
    """One set for each character that the literal reads."""
    if spelled == WILDCARD:
        return [Chars().complement()]
    if spelled[0] == "[":
        return [of_ranges(_members(spelled, caseless))]
    strings = [_points(string) for string in _STRING.findall(spelled)]
    if len(strings) == 1:
        return [of_ranges(in_both_cases(point, point, caseless)) for point in strings[0]]
    if any(len(string) != 1 for string in strings):
        raise refusal(f"the ends of {code(spelled)} are not single characters")
    return [of_ranges(in_both_cases(strings[0][0], strings[1][0], caseless))]


def _points(string: str) -> list[int]:
    """As in Java, the two escapes of a surrogate pair are one character."""
    units = text_of(string).encode("utf-16", "surrogatepass")
    return [*map(ord, units.decode("utf-16", "surrogatepass"))]


def _members(spelled: str, caseless: bool) -> Iterator[tuple[int, int]]:
    for member in members_in(spelled):
        if not member["named"]:
            yield from in_both_cases(point_of(member["low"]), point_of(member["high"] or member["low"]), caseless)
        elif (chars := of_property(member[0][3:-1])) is None:
            raise refusal(f"{code(member[0])} is no Unicode property that it knows")
        else:
            yield from (chars.complement() if member[0][1] == "P" else chars).ranges
