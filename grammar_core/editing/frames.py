"""Keeps the lines and the comments of a bracket whose alternatives change."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from grammar_core.base.lines import LINE_END
from grammar_core.editing.terms import Bracket, BracketFrame
from grammar_core.syntax.nodes import Kind, Node

OPERATORS = {(0, 1): "?", (0, None): "*", (1, None): "+", (1, 1): ""}
_TRAIL = re.compile(r"[ \t]*[^\s|)\]][^\r\n|]*(?=[\r\n])")
"""Between two alternatives, all that is no punctuation is a comment."""
_LAST_LINE = re.compile(r"(?:(?:\r\n?|\n)[ \t]*|^[ \t]*)\|\s*$")


def with_frame(bracket: Bracket, text: str, node: Node) -> Bracket:
    """A term with an operator and no brackets gets none."""
    inner = node.all(Kind.ALTERNATIVE)
    opening = text[node.start : inner[0].start]
    if not opening:
        return bracket
    gaps = [*(text[one.end : other.start] for one, other in pairwise(inner)), text[inner[-1].end : node.end]]
    trails, (*bars, closing) = zip(*map(_split, gaps), strict=True)
    plain = next(filter(None, map(_LAST_LINE.search, bars)), None)
    pairs = zip(bracket.alternatives, ("", *bars), trails, strict=True)
    alternatives = tuple(replace(alternative, bar=bar, trail=trail) for alternative, bar, trail in pairs)
    return replace(
        bracket, alternatives=alternatives, frame=BracketFrame(opening, closing, plain[0] if plain else " | ")
    )


def _split(gap: str) -> tuple[str, str]:
    """The comment that ends the line, and the rest. One that may go on in the next line is left in the rest."""
    trail = _TRAIL.match(gap)
    is_whole = trail and trail[0].count("/*") == trail[0].count("*/")
    return (trail[0], gap[trail.end() :]) if trail and is_whole else ("", gap)


def framed(bracket: Bracket, frame: BracketFrame, texts: Iterable[str]) -> str:
    """A comment for which there is no line's end is left out here. The rendering puts it above the rule."""
    alternatives, pieces = bracket.alternatives, [frame.opening]
    gaps = [*(alternative.bar or frame.separator for alternative in alternatives[1:]), frame.closing]
    for alternative, text, gap in zip(alternatives, texts, gaps, strict=True):
        pieces += [text, alternative.trail if LINE_END.match(gap.lstrip(" \t")) else "", gap]
    return "".join(pieces)


def is_bare(bracket: Bracket) -> bool:
    """Whether it is no more than parentheses or an operator, so that it may be merged with another bracket."""
    opening = bracket.frame.opening.strip() if bracket.frame else "("
    return opening == "(" and not bracket.sealed and (bracket.least, bracket.most) in OPERATORS


def recounted(bracket: Bracket, least: int, most: int | None) -> Bracket:
    bracket.check_unsealed()
    frame = bracket.frame
    if frame and (closing := frame.closing.rstrip("?*+ \t")).endswith(")"):
        frame = frame._replace(closing=closing + OPERATORS[least, most])
    else:
        frame = None
    return replace(bracket, least=least, most=most, text="", frame=frame)
