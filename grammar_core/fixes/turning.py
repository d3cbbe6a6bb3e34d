"""Turns a right-recursive list round, where that needs no new rule."""

from itertools import product

from grammar_core.editing.terms import Alternatives, DraftAlternative
from grammar_core.model.grammar import Term

_Sequences = set[tuple[Term, ...]]


def turned(name: str, alternatives: Alternatives) -> Alternatives | None:
    """None unless the list is `item (separator item)*`, so that each loop is an item and a separator."""
    loops = [alternative for alternative in alternatives if alternative.name_at(-1) == name]
    items = {base.lowered.terms for base in alternatives if base.name_at(-1) != name}
    sequences = {loop.lowered.terms[:-1] for loop in loops}
    if not loops or any(name in alternative.names[:-1] for alternative in alternatives) or () in sequences:
        return None
    separators = {sequence[len(item) :] for sequence in sequences for item in items if sequence[: len(item)] == item}
    separators = {separator for separator in separators if all(item + separator in sequences for item in items)}
    if sequences != {item + separator for item, separator in product(items, separators)}:
        return None
    return [_turned(old, items, separators) if old in loops else old for old in alternatives]


def _turned(loop: DraftAlternative, items: _Sequences, separators: _Sequences) -> DraftAlternative:
    terms = loop.lowered.terms[:-1]
    length = next(cut for cut in range(len(terms) + 1) if terms[:cut] in items and terms[cut:] in separators)
    return loop.with_terms(loop.terms[-1], *loop.terms[length:-1], *loop.terms[:length])
