"""A grammar under rewriting: the rules that have been changed, added and removed so far."""

from copy import copy
from itertools import chain
from typing import NamedTuple, Self

from grammar_core.base.edits import Edit
from grammar_core.editing.stripping import Stripping, stripped
from grammar_core.editing.terms import Alternatives, DraftAlternative, Refused, Symbol, Terms
from grammar_core.editing.writer import Context, Writer
from grammar_core.model.grammar import Alternative, Grammar, Rule, rule_indexes


class NewRule(NamedTuple):
    after: str
    """The written rule that it is to follow."""
    like: str | None
    """The written symbol whose type of value the rule has. None if it has no value."""
    stack: Terms
    nullable: bool


class RewriteStep(NamedTuple):
    """One move of a rewrite, as a textbook would show it."""

    description: str
    rules: dict[str, Alternatives]
    """The rules that the move changed, as they stood after it."""


class Draft:
    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.source = writer.source
        self.indexes = rule_indexes(self.source.grammar)
        self.canonical = self.source.grammar.canonical
        self.changed: dict[str, Alternatives] = {}
        """The new alternatives of each changed rule. An empty list removes the rule."""
        self.new: dict[str, NewRule] = {}
        self.dropped_tokens: list[str] = []
        self.edits: list[Edit] = []
        """Edits that are not changes of rules."""
        self.steps: list[RewriteStep] = []
        self.stripping = Stripping.NOTHING
        """What the changed rules lose. Their old text is then kept in a comment."""
        self.written_out: frozenset[str] = frozenset()
        """The rules whose alternatives have been copied into others."""
        self.notes: dict[str, list[str]] = {}
        """Lines of comment for the author, by the changed rule above which they go."""
        self._read: dict[str, Alternatives] = {}

    def copy(self) -> Self:
        other = copy(self)
        other.adopt(self)
        return other

    def adopt(self, other: "Draft") -> None:
        self.changed, self.new, self.edits = dict(other.changed), dict(other.new), list(other.edits)
        self.dropped_tokens, self.written_out = list(other.dropped_tokens), other.written_out
        self.notes = dict(other.notes)
        self.steps, self.stripping, self._read = list(other.steps), other.stripping, other._read

    def strip(self, stripping: Stripping) -> None:
        """Call this before anything is changed."""
        self.stripping, self._read = stripping, {}

    @property
    def keeps_code(self) -> bool:
        return self.stripping is Stripping.NOTHING

    def note_step(self, description: str, *names: str) -> None:
        self.steps.append(RewriteStep(description, {name: self[name] for name in names}))

    def __contains__(self, name: object) -> bool:
        return bool(self.changed[name]) if isinstance(name, str) and name in self.changed else name in self.indexes

    def __getitem__(self, name: str) -> Alternatives:
        return list(self.changed[name] if name in self.changed else self.written(name))

    def __setitem__(self, name: str, alternatives: Alternatives) -> None:
        self.changed[name] = alternatives

    def written(self, name: str) -> Alternatives:
        if name not in self._read:
            read = chain.from_iterable(map(self.writer.alternatives, self.indexes.get(name, ())))
            self._read[name] = [stripped(alternative, self.stripping) for alternative in read]
        return self._read[name]

    @property
    def growth(self) -> int:
        """By how many symbols the changed rules have grown."""
        added = sum(alternative.size for name in self.changed for alternative in self.changed[name])
        return added - sum(alternative.size for name in self.changed for alternative in self.written(name))

    def anchor(self, name: str) -> str:
        """The written rule that a new rule is to follow. A written rule is its own anchor."""
        return self.new[name].after if name in self.new else name

    def add_rule(
        self, base: str, role: str, like: str | None = None, stack: Terms = (), nullable: bool = False
    ) -> Symbol:
        """Adds a rule that has no alternatives yet, under a name that clashes with nothing."""
        after = self.anchor(base)
        name = next(name for name in self.writer.names_after(after, role) if not self._is_taken(name))
        self.new[name] = NewRule(after, self.written_like(like), stack, nullable)
        self.changed[name] = []
        return Symbol(name)

    def _is_taken(self, name: str) -> bool:
        grammar = self.source.grammar
        if any(name in names for names in (self.new, self.indexes, self.source.types, grammar.nonterminals)):
            return True
        is_token = any(token.name == name for token in grammar.tokens)
        return is_token or any(name in block.uses for block in self.source.tree.blocks)

    def written_like(self, name: str | None) -> str | None:
        if not self.keeps_code:
            return None
        return self.new[name].like if name in self.new else name

    def has_value(self, name: str) -> bool:
        like = self.written_like(name)
        return like is not None and self.writer.has_value(like)

    def type_of(self, name: str) -> str | None:
        return self.source.types.get(self.canonical(self.written_like(name) or ""))

    def context(self, name: str) -> Context:
        return Context(name, self.type_of(name), self.new[name].stack if name in self.new else (), self.type_of)

    def check_unmodified(self, name: str, alternative: DraftAlternative) -> None:
        if alternative.modifiers:
            raise Refused(f"`{alternative.modifiers}` is said of an alternative of `{name}` as it stands")

    def check_movable(self, name: str, alternative: DraftAlternative) -> None:
        self.check_unmodified(name, alternative)
        if self.keeps_code:
            self.writer.check_movable(self.written_like(name) or name, alternative)

    def grammar(self) -> Grammar:
        """The grammar as it now stands, for analysis. A changed rule that is written in several parts is in one."""
        grammar, following = self.source.grammar, dict[str, list[str]]()
        for name, new in self.new.items():
            following.setdefault(new.after, []).append(name)
        rules = []
        for index, rule in enumerate(grammar.rules):
            if rule.name not in self.changed:
                rules.append(rule)
            elif index == self.indexes[rule.name][0]:
                rules.append(rule._replace(alternatives=self._lowered(rule.name)))
            if rule.name in following and index == self.indexes[rule.name][-1]:
                rules += (Rule(name, self._lowered(name)) for name in following[rule.name])
        return grammar._replace(rules=tuple(rule for rule in rules if rule.alternatives))

    def _lowered(self, name: str) -> tuple[Alternative, ...]:
        return tuple(alternative.lowered for alternative in self.changed[name])
