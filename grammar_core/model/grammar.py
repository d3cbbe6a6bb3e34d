"""A grammar as its author structured it. Layout, comments and code make no difference to it."""

from collections.abc import Hashable, Iterator, Mapping
from enum import StrEnum
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

from grammar_core.model.conventions import Conventions
from grammar_core.model.lexspec import LexSpec
from grammar_core.model.method import Method
from grammar_core.model.sites import InRule

END = "$"
"""The name of the end of the input, unless the grammar gives it one."""


class Associativity(StrEnum):
    LEFT = "left"
    RIGHT = "right"
    NONASSOC = "nonassoc"
    NONE = "precedence"


class Numbering(StrEnum):
    """How states and productions are numbered when they are shown."""

    BISON = "bison"
    BOOK = "book"


class Precedence(NamedTuple):
    level: int
    """A higher level binds tighter."""
    associativity: Associativity


class Token(NamedTuple):
    name: str
    declared: bool = False
    """Whether a declaration introduces it, and not just its use in a rule."""
    alias: str | None = None
    precedence: Precedence | None = None


class Expectation(NamedTuple):
    """How many conflicts the author has accepted; None where nothing is said."""

    shift_reduce: int | None = None
    reduce_reduce: int | None = None


class MidRule(NamedTuple):
    """An action before the end of its alternative. The parser sees an empty rule of its own there."""

    expected: Expectation | None = None


class GroupKind(StrEnum):
    """The construct that a group was written as. Tools tell some apart that match the same: Lark's `[a]` and `a?`."""

    PARENTHESES = "(a)"
    SQUARE_BRACKETS = "[a]"
    BRACES = "{a}"
    REPETITION = "a*"
    """An operator or a count applies to a term, or to the content of parentheses or braces."""
    COMPLEMENT = "~a"
    """It matches one character that its alternatives do not match."""
    EXCEPTION = "a - b"
    """Its one alternative is `a`. The model leaves `b` out."""


class Group(NamedTuple):
    """A term in brackets, an option or a repetition. It occurs `least` to `most` times; None is no bound."""

    alternatives: "tuple[Alternative, ...]"
    least: int = 1
    most: int | None = 1
    kind: GroupKind = GroupKind.PARENTHESES
    is_lazy: bool = False
    """Whether it repeats as few times as it can, as in `a*?`."""
    written_count: str = ""
    """Such as `~2..5`. The bounds only approximate a count that is too large to expand."""
    opening: str = "( "
    closing: str = " )"
    """These two are the text to show around the alternatives. They are for display only."""

    @property
    def operator(self) -> Hashable:
        """Two groups with equal operators treat their alternatives alike."""
        return self.kind, self.least, self.most, self.is_lazy, self.written_count


Term: TypeAlias = str | Group | MidRule


class Alternative(NamedTuple):
    terms: tuple[Term, ...]
    """Symbols are spelled as in the file; `Grammar.aliases` says which spellings are one token."""
    precedence: str | None = None
    """The token whose precedence it takes, where the author names one."""
    expected: Expectation | None = None
    guarded: bool = False
    """Whether code decides if it applies."""


class Rule(NamedTuple):
    """One written rule. A nonterminal may have several."""

    name: str
    alternatives: tuple[Alternative, ...]
    priority: int = 0
    """If the parser could reduce by two rules, the one with the higher priority wins."""
    template: str = ""
    """The name of the template that it was made from, if it was."""
    is_token_set: bool = False
    """Whether it stands for a wildcard or a complement, and has an alternative for each token in that."""


class Grammar(NamedTuple):
    rules: tuple[Rule, ...] = ()
    tokens: tuple[Token, ...] = (Token(END),)
    """Every terminal. The first is the end of the input."""
    starts: tuple[str, ...] = ()
    aliases: Mapping[str, str] = MappingProxyType({})
    """Other spellings of tokens, each with the token's name."""
    nonterminals: tuple[str, ...] = ()
    """Names declared to be nonterminals, whether or not they have a rule."""
    mentioned: tuple[str, ...] = ()
    """Names that are in use although the start does not derive them."""
    error_token: str | None = None
    methods: tuple[Method, ...] = ()
    """The methods that the file is written for."""
    advised: tuple[Method, ...] = ()
    """Methods that its tool offers too, so it is worth saying whether they would work."""
    conventions: Conventions = Conventions()
    expected: Expectation = Expectation()
    generalised: bool = False
    """Whether the parser follows both sides of a conflict (GLR)."""
    default_precedence: bool = True
    """Whether an alternative takes the precedence of its last terminal."""
    keep_unreachable_states: bool = False
    lexer: LexSpec | None = None
    """The scanner, where the file has one. A file that is only a scanner has no rules."""
    numbering: Numbering = Numbering.BISON
    written_numbers: tuple[tuple[str, ...], ...] = ()
    """For each rule, the number that the author gave each alternative. Empty unless every alternative has one."""

    @property
    def has_default_resolution(self) -> bool:
        """Whether the file is written for an LR parser that settles what precedence leaves open."""
        return self.conventions.resolves_conflicts and bool(self.methods)

    def canonical(self, spelling: str) -> str:
        """The token's name, for an alias. Any other symbol is its own name."""
        return self.aliases.get(spelling, spelling)


def rule_indexes(grammar: Grammar) -> dict[str, list[int]]:
    """For each nonterminal, the places of its rules in `grammar.rules`."""
    indexes: dict[str, list[int]] = {}
    for index, rule in enumerate(grammar.rules):
        indexes.setdefault(rule.name, []).append(index)
    return indexes


def show(term: Term) -> str:
    """A term in the author's brackets."""
    if isinstance(term, str):
        return term
    if isinstance(term, MidRule):
        return "{…}"
    return term.opening + " | ".join(map(show_alternative, term.alternatives)) + term.closing


def show_alternative(alternative: Alternative) -> str:
    return " ".join(map(show, alternative.terms)) or "ε"


def alternative_at(grammar: Grammar, site: InRule) -> Alternative:
    """The alternative at a site, or the one that has the term there."""
    alternative = grammar.rules[site.rule].alternatives[site.path[0]]
    for place, index in zip(site.path[1::2], site.path[2::2], strict=False):
        group = alternative.terms[place]
        assert isinstance(group, Group)
        alternative = group.alternatives[index]
    return alternative


def group_at(grammar: Grammar, site: InRule) -> Group | None:
    """None if the site is that of a rule, an alternative or a symbol."""
    term = alternative_at(grammar, site).terms[site.path[-1]] if site.path and not len(site.path) % 2 else None
    return term if isinstance(term, Group) else None


def symbols_in(alternatives: tuple[Alternative, ...]) -> Iterator[tuple[tuple[int, ...], str]]:
    """Each use of a symbol, at any depth, with its path: the index of an alternative, then of a term, and so on."""
    for index, alternative in enumerate(alternatives):
        for place, term in enumerate(alternative.terms):
            if isinstance(term, str):
                yield (index, place), term
            elif isinstance(term, Group):
                for path, name in symbols_in(term.alternatives):
                    yield (index, place, *path), name


def alternatives_in(alternatives: tuple[Alternative, ...]) -> Iterator[tuple[tuple[int, ...], Alternative]]:
    """The alternatives at any depth, each with its path."""
    for index, alternative in enumerate(alternatives):
        yield (index,), alternative
        for place, term in enumerate(alternative.terms):
            if isinstance(term, Group):
                yield from (((index, place, *path), inner) for path, inner in alternatives_in(term.alternatives))


def with_predicates(grammar: Grammar) -> set[InRule]:
    """The alternatives of rules that have a predicate, at any depth."""
    return {
        InRule(index, path[:1])
        for index, rule in enumerate(grammar.rules)
        for path, alternative in alternatives_in(rule.alternatives)
        if alternative.guarded
    }


def groups_in(alternatives: tuple[Alternative, ...]) -> Iterator[tuple[tuple[int, ...], Group]]:
    """The groups at any depth, in the order of the text, each with its path."""
    for index, alternative in enumerate(alternatives):
        for place, term in enumerate(alternative.terms):
            if isinstance(term, Group):
                yield (index, place), term
                yield from (((index, place, *path), inner) for path, inner in groups_in(term.alternatives))
