"""What the terms of ANTLR rules can match first or last: nothing at all, or `EOF`. For lexer and parser rules alike."""

from collections.abc import Callable, Sequence, Set

from grammar_core.base.derived import History, derived_for_last
from grammar_core.base.lazy import lazy
from grammar_core.dialects.antlr.lexer import EOF
from grammar_core.model.grammar import Alternative, Group, GroupKind, Rule, Term, symbols_in


class RuleFacts:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = {rule.name: rule.alternatives for rule in rules if not rule.is_token_set}
        self.users: dict[str, set[str]] = {}
        for name, alternatives in self.rules.items():
            for _, used in symbols_in(alternatives):
                self.users.setdefault(used, set()).add(name)

    def can_be_empty(self, *alternatives: Alternative) -> bool:
        return _made_of(alternatives, self._nullable)

    def needs_a_token(self, terms: tuple[Term, ...]) -> bool:
        """Whether the terms cannot match at the end of the input."""
        return not _made_of((Alternative(terms),), self._matching_at_the_end)

    def can_start_with_eof(self, *alternatives: Alternative) -> bool:
        return self._starts_with(alternatives, self._starting_with_eof)

    def can_take_eof(self, *alternatives: Alternative) -> bool:
        return _mentions(alternatives, self._reaching_eof)

    def must_take_eof(self, *alternatives: Alternative) -> bool:
        return _needs(alternatives, self._ending)

    @lazy
    def _nullable(self) -> set[str]:
        return self._least(_made_of, set())

    @lazy
    def _matching_at_the_end(self) -> set[str]:
        return self._least(_made_of, {EOF})

    @lazy
    def _starting_with_eof(self) -> set[str]:
        return self._least(self._starts_with, {EOF})

    @lazy
    def _reaching_eof(self) -> set[str]:
        return self._least(_mentions, {EOF})

    @lazy
    def _ending(self) -> set[str]:
        return self._least(_needs, {EOF})

    def _least(self, holds: Callable[[Sequence[Alternative], Set[str]], bool], names: set[str]) -> set[str]:
        """The least fixed point: `names`, and every rule for which `holds` is true given the names found so far."""
        pending = list(self.rules)
        for name in pending:
            if name not in names and holds(self.rules[name], names):
                names.add(name)
                pending += self.users.get(name, ())
        return names

    def _starts_with(self, alternatives: Sequence[Alternative], names: Set[str]) -> bool:
        for alternative in alternatives:
            for term in alternative.terms:
                if self._starts_with(_inside(term), names) if isinstance(term, Group) else term in names:
                    return True
                if not _is_made_of(term, self._nullable):
                    break
        return False


@derived_for_last(4)
def facts_of(history: History, rules: tuple[Rule, ...]) -> RuleFacts:
    return RuleFacts(rules)


def _inside(group: Group) -> tuple[Alternative, ...]:
    """A complement matches none of what it names."""
    return () if group.kind is GroupKind.COMPLEMENT else group.alternatives


def _made_of(alternatives: Sequence[Alternative], names: Set[str]) -> bool:
    return any(all(_is_made_of(term, names) for term in alternative.terms) for alternative in alternatives)


def _is_made_of(term: Term, names: Set[str]) -> bool:
    return term.least == 0 or _made_of(_inside(term), names) if isinstance(term, Group) else term in names


def _mentions(alternatives: Sequence[Alternative], names: Set[str]) -> bool:
    return any(name in names for _, name in symbols_in(tuple(alternatives)))


def _needs(alternatives: Sequence[Alternative], names: Set[str]) -> bool:
    def is_needed(term: Term) -> bool:
        return term.least > 0 and _needs(_inside(term), names) if isinstance(term, Group) else term in names

    return bool(alternatives) and all(any(map(is_needed, alternative.terms)) for alternative in alternatives)
