"""An alternative with nothing but its symbols, for a rewrite that keeps only the language."""

import re
from dataclasses import replace
from enum import Enum, auto

from grammar_core.editing.parts import Action, Bracket, Choice, Part, Symbol


class Stripping(Enum):
    NOTHING = auto()
    CODE = auto()
    """Actions, and the labels that are there for them."""
    TITLES = auto()
    """The names and options of alternatives too."""


def stripped(choice: Choice, stripping: Stripping) -> Choice:
    if stripping is Stripping.NOTHING:
        return choice
    parts = tuple(_bare(part, stripping) for part in choice.parts if not isinstance(part, Action))
    bare = replace(choice, parts=parts, action=None, modifiers="")
    if stripping is Stripping.TITLES:
        bare = replace(bare, title="", options="")
    return choice if bare == choice else replace(bare, text=None)


def _bare(part: Part, stripping: Stripping) -> Part:
    if isinstance(part, Symbol):
        # Of `x=rule[args]` only the label goes. Of `symbol[x]` nothing but the name is left.
        labelled = re.match(r"\w+\s*\+?=\s*", part.text)
        return replace(part, text=part.text[labelled.end() :] if labelled else "", label=None) if part.label else part
    assert isinstance(part, Bracket)
    if part.has_exception:
        return part
    choices = tuple(stripped(choice, stripping) for choice in part.choices)
    return replace(part, choices=choices, sealed=False, text=part.text if choices == part.choices else "")
