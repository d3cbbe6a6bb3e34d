"""An alternative as a sequence of terms that keep their text, and whose actions refer to terms and not to numbers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple, TypeAlias

from grammar_core.base.lazy import lazy
from grammar_core.model.grammar import Alternative, Group, MidRule, Term

_keys = count(1)
OWN = 0
"""The target of `$$`."""


class Refused(Exception):
    """A rewrite cannot be made safely. The message is the reason, for the user."""


class Value(NamedTuple):
    """A reference in code: `$2`, `$$`, `@left`."""

    target: int
    """The key of a term, or `OWN`."""
    sigil: str = "$"
    tag: str | None = None
    name: str | None = None
    """The name that the author used for it, if not a number."""


@dataclass(frozen=True, kw_only=True)
class _Term:
    key: int = field(default_factory=_keys.__next__)
    """Its identity, which changed copies of it keep."""
    gap: str | None = None
    """The text between it and the term before it."""
    label: str | None = None
    home: tuple[int, int] | None = field(default=None, compare=False)
    """The written rule and alternative that it comes from."""


@dataclass(frozen=True)
class Symbol(_Term):
    name: str
    text: str = ""


@dataclass(frozen=True)
class Action(_Term):
    code: tuple[str | Value, ...]
    opening: str = ""
    """What stands before its brace: a tag, or the sign of a predicate."""
    type: str | None = None
    """The type of its value, once it is a mid-rule action."""
    sets_value: bool = False
    """Whether it is sure to set its value before anything reads it."""
    pinned: str = ""
    """Why it must stay at the end of its own rule, if it must."""
    is_term: bool = True
    """Whether, before the end of its alternative, the parser sees an empty rule in its place."""

    @property
    def values(self) -> list[Value]:
        return [piece for piece in self.code if isinstance(piece, Value)]


@dataclass(frozen=True)
class Bracket(_Term):
    alternatives: "tuple[DraftAlternative, ...]"
    least: int = 1
    most: int | None = 1
    text: str = ""
    """Empty once it has been changed."""
    sealed: bool = False
    """Whether it says more than its alternatives do, as an exception does, and so cannot be taken apart."""
    has_exception: bool = False
    """Whether what it says changes its language."""


DraftTerm: TypeAlias = Symbol | Action | Bracket


@dataclass(frozen=True)
class DraftAlternative:
    terms: tuple[DraftTerm, ...]
    action: Action | None = None
    precedence: str | None = None
    modifiers: str = ""
    """What else the author says of it, as written."""
    title: str = ""
    """The name of its node in the parse tree."""
    options: str = ""
    """What stands before its first term, such as its associativity."""
    slot: tuple[int, int] | None = None
    """The written rule and alternative whose place it takes."""
    text: str | None = None
    """None once it has been changed."""
    lead: tuple[str, ...] = ()
    trail: str = ""
    """The comments before it, and the rest of its line."""
    inherits_comments: bool = False
    """Whether some of those come from a rule that is gone."""

    def with_terms(self, *terms: DraftTerm) -> "DraftAlternative":
        return replace(self, terms=terms, text=None)

    def with_action(self, action: Action | None) -> "DraftAlternative":
        return replace(self, action=action, text=None)

    def redirected(self, targets: Mapping[int, int]) -> "DraftAlternative":
        """With the references to some terms turned to others."""

        def turned(action: Action) -> Action:
            code = (
                piece._replace(target=targets.get(piece.target, piece.target)) if isinstance(piece, Value) else piece
                for piece in action.code
            )
            return replace(action, code=tuple(code))

        terms = tuple(turned(term) if isinstance(term, Action) else term for term in self.terms)
        return replace(self, terms=terms, action=self.action and turned(self.action), text=None)

    def renewed(self) -> "DraftAlternative":
        """A copy whose terms are not those of the original, so that both can stand in one alternative."""
        terms = [replace(term, key=next(_keys)) for term in self.terms]
        keys = {old.key: new.key for old, new in zip(self.terms, terms, strict=True)}
        return (
            self.with_terms(*terms).with_action(self.action and replace(self.action, key=next(_keys))).redirected(keys)
        )

    @property
    def actions(self) -> list[Action]:
        return [term for term in (*self.terms, self.action) if isinstance(term, Action)]

    @property
    def names(self) -> list[str]:
        """Of the symbols in it, at any depth."""
        return [
            name
            for term in self.terms
            for name in ([term.name] if isinstance(term, Symbol) else [n for each in inside(term) for n in each.names])
        ]

    @lazy
    def size(self) -> int:
        return 1 + len(self.names)

    def name_at(self, place: int) -> str | None:
        term = self.terms[place] if self.terms else None
        return term.name if isinstance(term, Symbol) else None

    @lazy
    def lowered(self) -> Alternative:
        terms = (lowered_term(term) for term in self.terms if not is_inline_code(term))
        return Alternative(tuple(terms), self.precedence)


def is_inline_code(term: DraftTerm) -> bool:
    return isinstance(term, Action) and not term.is_term


def all_terms(alternative: DraftAlternative) -> Iterator[DraftTerm]:
    """At any depth, in the order of the text."""
    for term in alternative.terms:
        yield term
        for inner in inside(term):
            yield from all_terms(inner)


def inside(term: DraftTerm) -> tuple[DraftAlternative, ...]:
    return term.alternatives if isinstance(term, Bracket) else ()


def lowered_term(term: DraftTerm) -> Term:
    if isinstance(term, Bracket):
        return Group(tuple(alternative.lowered for alternative in term.alternatives), term.least, term.most)
    return term.name if isinstance(term, Symbol) else MidRule()


def check_plain(alternatives: list[DraftAlternative]) -> None:
    """For alternatives that are about to stand inside brackets."""
    for alternative in alternatives:
        if said := alternative.title or alternative.options or alternative.modifiers:
            raise Refused(f"`{said}` belongs to a whole alternative, and would be lost inside brackets")


def either(alternatives: list[DraftAlternative]) -> tuple[DraftTerm, ...]:
    """Terms that match any one of `alternatives`, with no more brackets than it takes."""
    solid = tuple(alternative for alternative in alternatives if alternative.terms)
    if len(alternatives) > 1:
        check_plain(alternatives)
    if len(alternatives) == 1 or not solid:
        return alternatives[0].terms
    return (Bracket(solid, least=1 if len(solid) == len(alternatives) else 0),)
