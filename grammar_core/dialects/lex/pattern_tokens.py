"""The tokens of a flex pattern, which also tell where it ends."""

import re

from grammar_core.syntax.escapes import ESCAPE
from grammar_core.syntax.nodes import Kind, Node

NAME = r"[A-Za-z_][-A-Za-z0-9_]*+"
POSIX_CLASS = r"\[:\^?[A-Za-z]++:\]"
_TOKEN = re.compile(
    rf"""(?P<keyword><<EOF>>) | (?P<comment>\(\?\#[^)]*+\))
    | (?P<operator>\((?:\?[isxISX]*+(?:-[isxISX]*+)?:)?|[)*+?/]|\{{[-+]\}}) | (?P<bar>\|)
    | (?P<number>\{{\d++(?:,\d*+)?\}}) | (?P<symbol>\{{{NAME}\}})
    | (?P<literal>"(?:[^"\\\r\n]|\\[^\r\n])*+"
      | \[\^?+(?:{POSIX_CLASS}|{ESCAPE}|[^\\\r\n])(?:{POSIX_CLASS}|{ESCAPE}|[^\]\\\r\n])*+\]
      | {ESCAPE} | [^ \t\r\n"\[{{}}])
    | (?P<error>["\[][^\r\n]*+|\{{[^ \t\r\n}}]*+\}}?|\}})""",
    re.X,
)
COMMENT = r"/\*(?s:.{0,2000}?|(?:(?!/\*).)*?)\*/"
"""A long comment may not hold another opener, so that many unclosed ones cannot make a search quadratic."""
_SKIPPED = re.compile(rf"(?:[ \t]++|\r\n?(?!%%)|\n(?!%%)|{COMMENT})*+")


def flag_after(opener: str, flag: str, outside: bool) -> bool:
    """Whether `i`, `s` or `x` holds inside a bracket such as `(?i-s:`."""
    on, _, off = opener.lower().partition("-")
    return flag not in off and (outside or flag in on)


def pattern_tokens(text: str, start: int, base: int = 0, spaced: bool = False) -> list[Node]:
    """The tokens of a pattern, up to the blank that ends it. Offsets count from `base`."""
    tokens: list[Node] = []
    skips = [spaced]
    while True:
        if skips[-1] and (gap := _SKIPPED.match(text, start)):
            start = gap.end()
        found = _TOKEN.match(text, start)
        if not found:
            return tokens
        spelled, start = found[0], found.end()
        kind = Kind[(found.lastgroup or "").upper()]
        if kind is Kind.SYMBOL:
            name = Node(kind, found.start() + 1 - base, start - 1 - base, spelled[1:-1])
            tokens.append(Node(Kind.GROUP, name.start - 1, name.end + 1, name.name, (name,)))
        else:
            tokens.append(Node(kind, found.start() - base, start - base, spelled))
        if kind is Kind.OPERATOR and spelled[0] == "(":
            skips.append(flag_after(spelled, "x", skips[-1]))
        elif spelled == ")" and len(skips) > 1:
            skips.pop()
