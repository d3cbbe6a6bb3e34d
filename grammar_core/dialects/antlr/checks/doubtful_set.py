"""A set in an ANTLR lexer rule has a character twice, or a range from one case to the other that takes in punctuation.

```antlr
lexer grammar G;
NAME : [A-z]+ ;
        ^^^ doubtful-set
SIGN : ['+','*'] ;
       ^^^^^^^^^ doubtful-set
```

Inside square brackets, quotes, commas and bars are characters like any other. With `caseInsensitive`, one case of a
letter stands for both.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.bodies import WILDCARD, is_set
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.literals import atom_of, in_both_cases, members_in, text_of
from grammar_core.dialects.antlr.reporting import part_of, warning
from grammar_core.dialects.antlr.tokens import STRING
from grammar_core.model.chars import Chars, of_ranges
from grammar_core.syntax.escapes import point_of
from grammar_core.syntax.nodes import Kind, Node


class _Members:
    """A set that grows in place, since `Chars.union` would make a long one cost the square of its length."""

    def __init__(self) -> None:
        self._bounds: list[int] = []

    def add(self, chars: Chars) -> int | None:
        """Adds the characters, and returns the first of them that the set already had."""
        bounds, repeated = self._bounds, []
        for low, high in chars.ranges:
            place = bisect_right(bounds, low)
            if place % 2:
                repeated.append(low)
            elif place < len(bounds) and bounds[place] <= high:
                repeated.append(bounds[place])
            start, end = bisect_left(bounds, low), bisect_right(bounds, high + 1)
            bounds[start:end] = [bound for bound, index in ((low, start), (high + 1, end)) if index % 2 == 0]
        return min(repeated, default=None)


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    lexer = lexer_of(file.source)
    for base, block, body in bodies_of(file.source.tree):
        if block.rule:
            continue
        caseless = lexer.is_caseless(body)
        for literal in body.literals:
            for start, end, message in _doubts(literal.name, caseless):
                yield warning(CHECK.code, base, part_of(literal, start, end) if start else literal, message)
        if len(body.literals) > 1 and "|" in block.text:
            for node, message in _overlaps(block.node, caseless):
                yield warning(CHECK.code, base, node, message)


@lru_cache(maxsize=8192)
def _doubts(literal: str, caseless: bool) -> list[tuple[int, int, str]]:
    """A start of 0 stands for the whole literal."""
    if literal[0] != "[":
        ends = [text_of(string) for string in re.findall(STRING, literal)]
        message = _mixed_case(ord(ends[0]), ord(ends[1])) if [len(end) for end in ends] == [1, 1] else ""
        return [(0, 0, message)] if message else []
    if re.search(r"\\(?![btnfr\]\-]|u\{|u[0-9a-fA-F]{4}|[pP]\{)", literal.replace("\\\\", "")):
        return []
    doubts, so_far, twice = [], _Members(), None
    for member in members_in(literal):
        if member["named"]:
            chars = atom_of(f"[{member[0]}]", False)
            so_far.add(chars if isinstance(chars, Chars) else Chars())
            continue
        low, high = point_of(member["low"]), point_of(member["high"] or member["low"])
        if message := _mixed_case(low, high):
            doubts.append((*member.span(), message))
        repeated = so_far.add(of_ranges(in_both_cases(low, high, caseless)))
        twice = repeated if twice is None else twice
    if twice is not None and not doubts:
        doubts.append((0, 0, f"This set has {_shown(twice)} twice.{_reason(twice, caseless)}"))
    return doubts


def _mixed_case(low: int, high: int) -> str:
    if not low < high < 0x80 or chr(low).isupper() == chr(high).isupper():
        return ""
    non_letters = "".join(chr(point) for point in range(low, high) if not chr(point).isalpha())
    shown = " ".join(char for char in non_letters if char.isprintable() and char not in "` ")
    others = code(shown, 40) if shown else "other signs"
    return f"This range takes in more than letters: also {others}." if non_letters else ""


def _overlaps(rule: Node, caseless: bool) -> Iterator[tuple[Node, str]]:
    """ANTLR joins neighbouring alternatives of one character each into a set."""
    blocks = [node for node in rule.walk() if node.kind in (Kind.TOKEN_RULE, Kind.GROUP)]
    complemented = {node.children[1].start for node in blocks if node.children[0].name == "~"}
    for block in (node for node in blocks if node.first(Kind.BAR)):
        so_far = _Members()
        for alternative in block.all(Kind.ALTERNATIVE):
            chars = _one_character(alternative, caseless)
            if chars is None:
                so_far = _Members()
                continue
            is_unchecked = block.start in complemented and alternative.children[0].name[:1] == "["
            if (twice := so_far.add(chars)) is not None and not is_unchecked:
                yield alternative, f"An earlier alternative has {_shown(twice)} too.{_reason(twice, caseless)}"
                break


def _one_character(alternative: Node, caseless: bool) -> Chars | None:
    if len(alternative.children) != 1:
        return None
    node = alternative.children[0]
    if [child.name for child in node.children] == ["(", "", ")"]:
        return _one_character(node.children[1], caseless)
    if node.kind is Kind.GROUP and node.first(Kind.BAR) and is_set(node):
        members = [
            _one_character(alternative, caseless) if alternative.children[0].name[0] == "'" else None
            for alternative in node.all(Kind.ALTERNATIVE)
        ]
        return of_ranges(bounds for chars in members if chars for bounds in chars.ranges) if all(members) else None
    return _chars_of(node.name, caseless) if node.kind is Kind.LITERAL and node.name != WILDCARD else None


@lru_cache(maxsize=8192)
def _chars_of(literal: str, caseless: bool) -> Chars | None:
    chars = atom_of(literal, False)
    if not isinstance(chars, Chars) or (re.fullmatch(STRING, literal) and len(text_of(literal)) != 1):
        return None
    return of_ranges(case for low, high in chars.ranges for case in in_both_cases(low, high, caseless))


def _shown(point: int) -> str:
    is_clear = chr(point).isprintable() and chr(point) not in " `"
    return code(chr(point) if is_clear else f"\\u{point:04X}" if point <= 0xFFFF else f"\\u{{{point:X}}}")


def _reason(point: int, caseless: bool) -> str:
    if caseless and chr(point).isalpha():
        return " With `caseInsensitive`, one case stands for both."
    return " Inside `[…]` it is a character like any other." if chr(point) in "'|," else ""


CHECK = SourceCheck("doubtful-set", check)
