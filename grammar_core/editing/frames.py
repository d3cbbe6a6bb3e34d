"""Keeps the lines and the comments of a bracket whose alternatives change."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from grammar_core.base.lines import LINE_END
from grammar_core.editing.layout import LINE_START
from grammar_core.editing.terms import Bracket, BracketFrame
from grammar_core.syntax.nodes import Kind, Node

OPERATORS = {(0, 1): "?", (0, None): "*", (1, None): "+", (1, 1): ""}
_COMMENT = r"(?:/\*(?s:.*?)\*/|[^\s|)\]][^\r\n]*)"
"""Between two alternatives, all that is no punctuation is a comment."""
_TRAIL = re.compile(rf"(?:[ \t]*(?>{_COMMENT}))+(?=[ \t]*[\r\n])")
_OWN_LINE = re.compile(rf"(?:\r\n?|\n)[ \t]*((?>{_COMMENT}))[ \t]*(?=[\r\n])")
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
    leads, (opening, *bars) = zip(*map(_without_lead, (opening, *bars)), strict=True)
    parts = zip(bracket.alternatives, leads, ("", *bars), trails, strict=True)
    alternatives = tuple(replace(old, lead=lead, bar=bar, trail=trail) for old, lead, bar, trail in parts)
    return replace(
        bracket, alternatives=alternatives, frame=BracketFrame(opening, closing, plain[0] if plain else " | ")
    )


def _split(gap: str) -> tuple[str, str]:
    """The comments that end the line, and the rest."""
    trail = _TRAIL.match(gap)
    return (trail[0], gap[trail.end() :]) if trail else ("", gap)


def _without_lead(gap: str) -> tuple[tuple[str, ...], str]:
    """The comments on the lines just above the one on which an alternative begins, and the rest."""
    lines = [*_OWN_LINE.finditer(gap)]
    end = start = max((found.start() for found in LINE_START.finditer(gap)), default=0)
    lead: list[str] = []
    while lines and lines[-1].end() == start and "/*" not in gap[: lines[-1].start()].rpartition("*/")[2]:
        start = lines[-1].start()
        lead.insert(0, lines.pop()[1])
    return tuple(lead), gap[:start] + gap[end:]


def _with_lead(gap: str, lead: tuple[str, ...]) -> str:
    if not (breaks := [*LINE_START.finditer(gap)]):
        return gap
    last = breaks[-1]
    return gap[: last.start()] + "".join(last[0] + comment for comment in lead) + gap[last.start() :]


def framed(bracket: Bracket, frame: BracketFrame, texts: Iterable[str]) -> str:
    """A comment for which there is no line is left out here. The rendering puts it above the whole alternative."""
    first, *others = bracket.alternatives
    pieces = [_with_lead(frame.opening, first.lead)]
    gaps = [*(_with_lead(other.bar or frame.separator, other.lead) for other in others), frame.closing]
    for alternative, text, gap in zip(bracket.alternatives, texts, gaps, strict=True):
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
