"""Finds the alternative that made a node of a parse tree. A tree keeps only symbols, so they are matched again."""

from collections.abc import Mapping, Sequence

from grammar_core.base.budget import checkpoint
from grammar_core.model.grammar import Alternative, Group, Term


def derives(alternative: Alternative, symbols: Sequence[str], aliases: Mapping[str, str]) -> bool:
    """Whether the alternative, with its brackets and repetitions, can stand for just these symbols."""
    known: dict[tuple[int, int], set[int]] = {}  # or repetitions inside repetitions would take exponential time

    def after_row(terms: Sequence[Term], places: set[int]) -> set[int]:
        for term in terms:
            places = after_term(term, places) if places else places
        return places

    def after_term(term: Term, places: set[int]) -> set[int]:
        if isinstance(term, str):
            return {at + 1 for at in places if at < len(symbols) and symbols[at] in (term, aliases.get(term))}
        return {end for at in places for end in after_group(term, at)} if isinstance(term, Group) else places

    def after_group(group: Group, start: int) -> set[int]:
        if (id(group), start) in known:
            return known[id(group), start]
        checkpoint()
        places = {start}
        ends = known[id(group), start] = {start} if group.least == 0 else set()
        least = min(group.least, len(symbols) + 1)  # any further round could only be empty
        rounds = 0
        while places and rounds != group.most:
            places = {at for each in group.alternatives for at in after_row(each.terms, places)} - ends
            rounds += 1
            if rounds >= least:
                ends |= places
        return ends

    return len(symbols) in after_row(alternative.terms, {0})
