"""Strips an alternative down to its symbols, for a rewrite that keeps only the language."""

import re
from dataclasses import replace
from enum import Enum, auto

from grammar_core.editing.terms import Action, Bracket, DraftAlternative, DraftTerm, Symbol


class Stripping(Enum):
    NOTHING = auto()
    CODE = auto()
    """Actions, and the labels that are there for them."""
    TITLES = auto()
    """The names and options of alternatives too."""


def stripped(alternative: DraftAlternative, stripping: Stripping) -> DraftAlternative:
    if stripping is Stripping.NOTHING:
        return alternative
    terms = tuple(_bare(term, stripping) for term in alternative.terms if not isinstance(term, Action))
    bare = replace(alternative, terms=terms, action=None, modifiers="")
    if stripping is Stripping.TITLES:
        bare = replace(bare, title="", options="")
    return alternative if bare == alternative else replace(bare, text=None)


def _bare(term: DraftTerm, stripping: Stripping) -> DraftTerm:
    if isinstance(term, Symbol):
        # Of `x=rule[args]` only the label goes. Of `symbol[x]` nothing but the name is left.
        labelled = re.match(r"\w+\s*\+?=\s*", term.text)
        return replace(term, text=term.text[labelled.end() :] if labelled else "", label=None) if term.label else term
    assert isinstance(term, Bracket)
    if term.has_exception:
        return term
    alternatives = tuple(stripped(alternative, stripping) for alternative in term.alternatives)
    text = term.text if alternatives == term.alternatives else ""
    return replace(term, alternatives=alternatives, sealed=False, text=text)
