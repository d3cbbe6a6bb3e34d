"""An alternative under rewriting. Its terms keep their text, and its actions refer to terms by key, not by number."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple, TypeAlias

from grammar_core.base.lazy import lazy
from grammar_core.base.wording import code
from grammar_core.model.grammar import Alternative, Group, MidRule, Term

_keys = count(1)
OWN = 0
"""The target of `$$`."""
BELOW = -1
"""The target of `$0`. That of `$-1` is one less, and so on down the stack."""


class Refused(Exception):
    """A rewrite cannot be made safely. The message is the reason, for the user."""


class Value(NamedTuple):
    """A reference in code: `$2`, `$$`, `@left`."""

    target: int
    """The key of a term or of an inlined value; or `OWN`; or a place from `BELOW` down."""
    sigil: str = "$"
    tag: str | None = None
    name: str | None = None
    """The name that the author used for it, if not a number."""


@dataclass(frozen=True, kw_only=True)
class _Term:
    key: int = field(default_factory=_keys.__next__)
    """Identifies the term. A changed copy has the same key."""
    gap: str | None = None
    """The text between it and the term before it."""
    label: str | None = None
    home: tuple[int, int] | None = field(default=None, compare=False)
    """The written rule and alternative that it comes from."""
    is_inline_code: bool = False
    """Whether it is code that the parser does not see. For a mid-rule action in Yacc, it sees an empty rule."""


@dataclass(frozen=True)
class Symbol(_Term):
    name: str
    text: str = ""

    def renamed(self, name: str) -> "Symbol":
        """Another rule in its place, with its label. Code that referred to this symbol refers to that one."""
        before, found, after = self.text.rpartition(self.name) if "=" in self.text else self.text.partition(self.name)
        return replace(self, name=name, text=before + name + after if found else "")


@dataclass(frozen=True)
class Action(_Term):
    code: tuple[str | Value, ...]
    opening: str = ""
    """What stands before its brace: a tag, or the `%?` of a predicate."""
    type: str | None = None
    """The type of its value, once it is a mid-rule action."""
    sets_value: bool = False
    """Whether it is sure to set its value before anything reads it."""
    column: int = 0
    """Where spaces have lined it up: how far it stands from the start of its alternative. Otherwise 0."""
    pinned: str = ""
    """Why it must stay at the end of its own rule, if it must."""
    fingerprint: str = ""
    """The author's code without its references, by which its copies are known. A rewrite's own code has none."""
    has_effects: bool = True
    """False if it is sure to do nothing but work its value out from constants and from the values of its terms."""
    reads_scanner: bool = False
    """Whether it uses what the scanner leaves behind of the last token, such as its text."""
    is_copy: bool = False
    """Whether all that it does is to take the value of one term."""
    inlined: "tuple[InlinedValue, ...]" = ()
    """What is worked out before its own code runs, in this order."""

    @property
    def parts(self) -> "list[Action]":
        """The actions that are inlined into it, and then itself."""
        return [*(local.action for local in self.inlined if local.action), self]

    @property
    def own_values(self) -> list[Value]:
        return [piece for piece in self.code if isinstance(piece, Value)]

    @property
    def values(self) -> list[Value]:
        """The references in its own code, and in the code that is inlined into it."""
        inner = (value for local in self.inlined if local.action for value in local.action.own_values)
        return [*(value for value in inner if value.target != OWN), *self.own_values]

    @property
    def uses_own_location(self) -> bool:
        return any((value.target, value.sigil) == (OWN, "@") for value in self.own_values)

    def redirected(self, targets: Mapping[int, int], sigils: str = "$@") -> "Action":
        def turned(piece: str | Value) -> str | Value:
            if isinstance(piece, Value) and piece.sigil in sigils and piece.target in targets:
                return piece._replace(target=targets[piece.target])
            return piece

        inlined = tuple(local.redirected(targets, sigils) for local in self.inlined)
        return replace(self, code=tuple(map(turned, self.code)), inlined=inlined)


class InlinedValue(NamedTuple):
    """What is left of a symbol that has been written out: its action, and the terms that its location spans."""

    key: int
    """The key of that symbol, by which code still refers to its value and its location."""
    rule: str
    type: str | None
    action: Action | None
    first: int | None
    """The key of its first term. None if it is empty."""
    last: int
    """The key of its last term. If it is empty, that of the term before it, or `BELOW`."""
    is_ported: bool = True
    """False if only the author can port its action. That is then written as a comment, and its value is undeclared."""

    def redirected(self, targets: Mapping[int, int], sigils: str) -> "InlinedValue":
        local = self._replace(action=self.action and self.action.redirected(targets, sigils))
        if "@" not in sigils:
            return local
        first = self.first and targets.get(self.first, self.first)
        return local._replace(key=targets.get(self.key, self.key), first=first, last=targets.get(self.last, self.last))


class BracketFrame(NamedTuple):
    """The text around the alternatives of a bracket."""

    opening: str
    closing: str
    """It ends with the bracket's operator, if there is one."""
    separator: str = " | "
    """For an alternative that has no `bar` of its own."""


class WrittenTitle(NamedTuple):
    gap: str
    text: str
    column: int
    """As for an action."""


@dataclass(frozen=True)
class Bracket(_Term):
    alternatives: "tuple[DraftAlternative, ...]"
    least: int = 1
    most: int | None = 1
    text: str = ""
    """The bracket as written. It is empty once the bracket has been changed."""
    sealed: bool = False
    """Whether it is more than its alternatives, as with a label or a lazy loop, and so cannot be taken apart."""
    has_exception: bool = False
    """Whether it excludes some sentences of its alternatives, as `a - b` does in EBNF."""
    frame: BracketFrame | None = None
    """Only a writer that keeps the layout reads it."""

    def check_unsealed(self) -> None:
        if self.sealed:
            raise Refused(f"{code(self.text)} cannot be taken apart")


DraftTerm: TypeAlias = Symbol | Action | Bracket
Terms: TypeAlias = tuple[DraftTerm, ...]


@dataclass(frozen=True)
class DraftAlternative:
    terms: Terms = ()
    action: Action | None = None
    precedence: str | None = None
    modifiers: str = ""
    """Its other annotations as written, such as `%dprec 1`."""
    title: str = ""
    """The name of its node in the parse tree."""
    options: str = ""
    """What stands before its first term, such as its associativity."""
    slot: tuple[int, int] | None = None
    """The written rule and alternative whose place it takes."""
    origin: tuple[int, int] | None = None
    """The written rule and alternative that it was made from. It keeps this where it takes no place."""
    text: str | None = None
    """The alternative as written. It is None once the alternative has been changed."""
    lead: tuple[str, ...] = ()
    trail: str = ""
    """`lead` has the comments before the alternative, and `trail` those on the rest of its line."""
    inherits_comments: bool = False
    """Whether those comments differ from the ones written at its slot, as when some come from a rule that is gone."""
    bar: str = ""
    """In a bracket with a frame, the text between it and the `trail` of the alternative before it."""
    written_title: WrittenTitle | None = None

    def with_terms(self, *terms: DraftTerm) -> "DraftAlternative":
        return replace(self, terms=terms, text=None)

    def spliced(self, start: int, end: int, *terms: DraftTerm) -> "DraftAlternative":
        """A copy with `terms` in place of those from `start` to `end`."""
        return self.with_terms(*self.terms[:start], *terms, *self.terms[end:])

    def with_action(self, action: Action | None) -> "DraftAlternative":
        return replace(self, action=action, text=None)

    def with_actions(self, change: Callable[[Action], Action]) -> "DraftAlternative":
        """A copy with `change` applied to each action, the mid-rule ones too."""
        terms = tuple(change(term) if isinstance(term, Action) else term for term in self.terms)
        return replace(self, terms=terms, action=self.action and change(self.action), text=None)

    def redirected(self, targets: Mapping[int, int], sigils: str = "$@") -> "DraftAlternative":
        """A copy whose actions refer to other terms. `targets` maps old keys to new ones."""
        return self.with_actions(lambda action: action.redirected(targets, sigils))

    def renewed(self) -> "DraftAlternative":
        """A copy whose terms have new keys, so that it and the original can be spliced into one alternative."""
        terms = [replace(term, key=next(_keys)) for term in self.terms]
        keys = {old.key: new.key for old, new in zip(self.terms, terms, strict=True)}
        keys |= {local.key: next(_keys) for action in self.actions for local in action.inlined}
        action = self.action and replace(self.action, key=next(_keys))
        return replace(self, terms=tuple(terms), action=action).redirected(keys)

    @property
    def actions(self) -> list[Action]:
        return [term for term in (*self.terms, self.action) if isinstance(term, Action)]

    @property
    def values(self) -> list[Value]:
        return [value for action in self.actions for value in action.values]

    @lazy
    def names(self) -> list[str]:
        """The names of its symbols, at any depth."""
        return [term.name for term in all_terms(self) if isinstance(term, Symbol)]

    @lazy
    def size(self) -> int:
        return 1 + len(self.names)

    def name_at(self, place: int) -> str | None:
        term = self.terms[place] if self.terms else None
        return term.name if isinstance(term, Symbol) else None

    @lazy
    def lowered(self) -> Alternative:
        terms = (lowered_term(term) for term in self.terms if not term.is_inline_code)
        return Alternative(tuple(terms), self.precedence)


Alternatives: TypeAlias = list[DraftAlternative]


def all_terms(*alternatives: DraftAlternative) -> Iterator[DraftTerm]:
    """Their terms at any depth, in the order of the text."""
    for alternative in alternatives:
        for term in alternative.terms:
            yield term
            if isinstance(term, Bracket):
                yield from all_terms(*term.alternatives)


def lowered_term(term: DraftTerm) -> Term:
    if isinstance(term, Bracket):
        return Group(tuple(alternative.lowered for alternative in term.alternatives), term.least, term.most)
    return term.name if isinstance(term, Symbol) else MidRule()
