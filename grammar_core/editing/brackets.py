"""Puts alternatives inside brackets."""

from grammar_core.editing.terms import Alternatives, Bracket, Refused, Terms


def check_plain(alternatives: Alternatives) -> None:
    """Refuses alternatives that would lose something if they were put inside brackets."""
    for alternative in alternatives:
        if said := alternative.title or alternative.options or alternative.modifiers:
            raise Refused(f"`{said}` belongs to a whole alternative, and would be lost inside brackets")


def either(alternatives: Alternatives) -> Terms:
    """Terms that match any one of `alternatives`, with no more brackets than it takes."""
    filled = tuple(alternative for alternative in alternatives if alternative.terms)
    if len(alternatives) > 1:
        check_plain(alternatives)
    if len(alternatives) == 1 or not filled:
        return alternatives[0].terms
    return (Bracket(filled, least=1 if len(filled) == len(alternatives) else 0),)
