"""An alternative as a row of parts that keep their text, and whose actions refer to parts and not to numbers."""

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
    """The key of a part, or `OWN`."""
    sigil: str = "$"
    tag: str | None = None
    name: str | None = None
    """The name that the author used for it, if not a number."""


@dataclass(frozen=True, kw_only=True)
class _Part:
    key: int = field(default_factory=_keys.__next__)
    """Its identity, which changed copies of it keep."""
    gap: str | None = None
    """The text between it and the part before it."""
    label: str | None = None
    home: tuple[int, int] | None = field(default=None, compare=False)
    """The written rule and alternative that it comes from."""


@dataclass(frozen=True)
class Symbol(_Part):
    name: str
    text: str = ""


@dataclass(frozen=True)
class Action(_Part):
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
class Bracket(_Part):
    choices: "tuple[Choice, ...]"
    least: int = 1
    most: int | None = 1
    text: str = ""
    """Empty once it has been changed."""
    sealed: bool = False
    """Whether it says more than its choices do, as an exception does, and so cannot be taken apart."""
    has_exception: bool = False
    """Whether what it says changes its language."""


Part: TypeAlias = Symbol | Action | Bracket


@dataclass(frozen=True)
class Choice:
    parts: tuple[Part, ...]
    action: Action | None = None
    precedence: str | None = None
    modifiers: str = ""
    """What else the author says of it, as written."""
    title: str = ""
    """The name of its node in the parse tree."""
    options: str = ""
    """What stands before its first part, such as its associativity."""
    slot: tuple[int, int] | None = None
    """The written rule and alternative whose place it takes."""
    text: str | None = None
    """None once it has been changed."""
    lead: tuple[str, ...] = ()
    trail: str = ""
    """The comments before it, and the rest of its line."""
    inherits_comments: bool = False
    """Whether some of those come from a rule that is gone."""

    def with_parts(self, *parts: Part) -> "Choice":
        return replace(self, parts=parts, text=None)

    def with_action(self, action: Action | None) -> "Choice":
        return replace(self, action=action, text=None)

    def redirected(self, targets: Mapping[int, int]) -> "Choice":
        """With the references to some parts turned to others."""

        def turned(action: Action) -> Action:
            code = (
                piece._replace(target=targets.get(piece.target, piece.target)) if isinstance(piece, Value) else piece
                for piece in action.code
            )
            return replace(action, code=tuple(code))

        parts = tuple(turned(part) if isinstance(part, Action) else part for part in self.parts)
        return replace(self, parts=parts, action=self.action and turned(self.action), text=None)

    def renewed(self) -> "Choice":
        """A copy whose parts are not those of the original, so that both can stand in one alternative."""
        parts = [replace(part, key=next(_keys)) for part in self.parts]
        keys = {old.key: new.key for old, new in zip(self.parts, parts, strict=True)}
        return (
            self.with_parts(*parts).with_action(self.action and replace(self.action, key=next(_keys))).redirected(keys)
        )

    @property
    def actions(self) -> list[Action]:
        return [part for part in (*self.parts, self.action) if isinstance(part, Action)]

    @property
    def names(self) -> list[str]:
        """Of the symbols in it, at any depth."""
        return [
            name
            for part in self.parts
            for name in ([part.name] if isinstance(part, Symbol) else [n for each in inside(part) for n in each.names])
        ]

    @lazy
    def size(self) -> int:
        return 1 + len(self.names)

    def name_at(self, place: int) -> str | None:
        part = self.parts[place] if self.parts else None
        return part.name if isinstance(part, Symbol) else None

    @lazy
    def alternative(self) -> Alternative:
        terms = (term_of(part) for part in self.parts if not is_inline_code(part))
        return Alternative(tuple(terms), self.precedence)


def is_inline_code(part: Part) -> bool:
    return isinstance(part, Action) and not part.is_term


def all_parts(choice: Choice) -> Iterator[Part]:
    """At any depth, in the order of the text."""
    for part in choice.parts:
        yield part
        for inner in inside(part):
            yield from all_parts(inner)


def inside(part: Part) -> tuple[Choice, ...]:
    return part.choices if isinstance(part, Bracket) else ()


def term_of(part: Part) -> Term:
    if isinstance(part, Bracket):
        return Group(tuple(choice.alternative for choice in part.choices), part.least, part.most)
    return part.name if isinstance(part, Symbol) else MidRule()


def check_plain(choices: list[Choice]) -> None:
    """For choices that are about to stand inside brackets."""
    for choice in choices:
        if said := choice.title or choice.options or choice.modifiers:
            raise Refused(f"`{said}` belongs to a whole alternative, and would be lost inside brackets")


def either(choices: list[Choice]) -> tuple[Part, ...]:
    """Parts that match any one of `choices`, with no more brackets than it takes."""
    solid = tuple(choice for choice in choices if choice.parts)
    if len(choices) > 1:
        check_plain(choices)
    if len(choices) == 1 or not solid:
        return choices[0].parts
    return (Bracket(solid, least=1 if len(solid) == len(choices) else 0),)
