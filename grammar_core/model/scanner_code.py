"""What is certain about the code of a scanner. `Effect` alone is a guess, which is good enough to try an input."""

from collections.abc import Mapping
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple

from grammar_core.model.lexspec import Effect


class Passage(NamedTuple):
    """Some code, or an option, that is not followed."""

    text: str
    """Without comments and layout. Two passages do the same if their texts are equal."""
    title: str
    """What a message calls it, such as "the macro `RET`"."""
    line: int
    """From 1, or 0 for a whole file."""
    path: str = ""
    """Empty in the scanner's own file."""
    is_harmless: bool = False
    """Whether nothing in its version lets it bear on a token."""
    feeds: bool = False
    """Whether it supplies the input, so that two versions of it may not scan the same text."""


class Certain(Enum):
    """How much of a rule's `Effect` is sure to be all that happens."""

    NOTHING = auto()
    TOKEN = auto()
    """The match makes one of its tokens, or none if it is skipped, but the scanner may go on in another way."""
    ALL = auto()


class RuleAction(NamedTuple):
    effect: Effect
    certain: Certain = Certain.ALL
    unfollowed: Passage | None = None
    """The code that runs with a match, unless all of it is in the effect or is harmless."""
    written: Passage | None = None
    """All its own code, if it has any."""
    calls: frozenset[str] = frozenset()
    """The functions that it calls and that no file at hand defines."""
    doubt: Passage | None = None
    """Code that `certain` takes on trust: it could undo the match, but nothing in it says so.

    Its text includes the definitions that it uses.
    """


class ScannerCode(NamedTuple):
    actions: tuple[RuleAction, ...]
    """One for each rule."""
    surroundings: tuple[Passage, ...] = ()
    """The options and the code outside the actions, in order."""
    at_end: Mapping[str, Passage] = MappingProxyType({})
    """What runs at the end of the input, in each start condition that does more than stop."""
    overriding: tuple[Passage, ...] = ()
    """What can change the token of any match. Its text includes the definitions that it uses."""
    start: str = ""
    """The start condition that such code is sure to enter before the first match."""
    refusing: tuple[Passage, ...] = ()
    """What can pass a match on to a rule that lost, or depends in another way on how the rules are written."""
    steering: tuple[Passage, ...] = ()
    """What can look at the start condition, or make the next match begin in any condition and at any place."""
    entered: frozenset[str] = frozenset()
    """The start conditions that such code names."""
    numbered: tuple[str, ...] = ()
    """The start conditions and tokens that such code may know by their numbers, in the order that gives those."""
    default_rule: Certain = Certain.ALL
    values: Mapping[str, int] = MappingProxyType({})
    """The number of each token that the code gives one."""
    unseen: tuple[str, ...] = ()
    """The headers and classes that it names and that were not found."""
