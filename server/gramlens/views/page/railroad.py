"""Railroad diagrams."""

from collections.abc import Callable, Sequence

import railroad

from gramlens.views.plain import printable
from grammar_core.model.grammar import Alternative, Group, Term

_MOST_ALTERNATIVES, _MOST_TERMS = 40, 120
_GAP, _WIDEST_LINE = 20, 500
"""These are in pixels. With its rails, such a line can still be read in a narrow panel."""


def railroad_svg(alternatives: list[Alternative], link: Callable[[str], str | None]) -> str:
    """`link` gives the address of a rule, and None for a token."""

    def of_alternatives(alternatives: Sequence[Alternative]) -> railroad.DiagramItem:
        tracks = [of_sequence(option.terms) for option in alternatives[:_MOST_ALTERNATIVES]] or [railroad.Skip()]
        if left_out := len(alternatives[_MOST_ALTERNATIVES:]):
            tracks.append(railroad.Comment(f"{left_out} more"))
        return railroad.Choice(0, *tracks) if len(tracks) > 1 else tracks[0]

    def of_sequence(terms: tuple[Term, ...]) -> railroad.DiagramItem:
        items = [*map(of_term, terms[:_MOST_TERMS])]
        if len(terms) > _MOST_TERMS:
            items.append(railroad.Comment("…"))
        lines = [railroad.Sequence(*line) for line in _wrapped(items)]
        return railroad.Stack(*lines) if len(lines) > 1 else lines[0] if lines else railroad.Skip()

    def of_term(term: Term) -> railroad.DiagramItem:
        if isinstance(term, str):
            address = link(term)
            return railroad.NonTerminal(printable(term), address) if address else railroad.Terminal(printable(term))
        if not isinstance(term, Group):
            return railroad.Comment("{…}")
        item = of_alternatives(term.alternatives)
        if term.most != 1:
            is_counted = term.most is not None or term.least > 1
            item = railroad.OneOrMore(item, railroad.Comment(f"{term.least}…{term.most or ''}") if is_counted else None)
        return item if term.least else railroad.Optional(item)

    parts: list[str] = []
    railroad.Diagram(of_alternatives(alternatives), css=None).writeSvg(parts.append)
    return "".join(parts)


def _wrapped(items: list[railroad.DiagramItem]) -> list[list[railroad.DiagramItem]]:
    lines: list[list[railroad.DiagramItem]] = []
    room = 0.0
    for item in items:
        if item.width > room:
            lines.append([])
            room = _WIDEST_LINE
        lines[-1].append(item)
        room -= item.width + _GAP
    return lines
