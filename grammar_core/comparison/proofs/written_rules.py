"""For two files of a tool with its own runner: are the rules the same as written?

Such a tool settles ambiguity by the order of the alternatives and by their options, so those must agree too.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from grammar_core.base.bits import Bits, overlap
from grammar_core.comparison.changes import options_of
from grammar_core.comparison.versions import GrammarVersion
from grammar_core.model.grammar import Alternative, Group, Term, symbols_in


def has_same_written_rules(old: GrammarVersion, new: GrammarVersion) -> bool:
    """Ignores the rules' names. A rule that only one version has, or uses in some place, is inlined if that is safe."""
    if (old.document.dialect, old.document.methods) != (new.document.dialect, new.document.methods):
        return False
    if _imported_texts(old) != _imported_texts(new):
        return False
    starts = [[version.cfg.numbers[name] for name in version.cfg.grammar.starts] for version in (old, new)]
    return starts[0] == starts[1] and next(unlike_written_rules(old, new), None) is None


def unlike_written_rules(old: GrammarVersion, new: GrammarVersion) -> Iterator[int]:
    """The rules that both versions have, and that are written differently."""
    shared = {rule for rule in old.cfg.written if old.cfg.alternatives[rule] and new.cfg.alternatives[rule]}
    before, after = _Spelling(old), _Spelling(new)

    def is_same(rule: int, kept: set[int]) -> bool:
        return before.of_rule(rule, kept) == after.of_rule(rule, kept)

    def is_same_when_inlined(rule: int) -> bool:
        is_alike = is_same(rule, shared) or is_same(rule, shared - (before.named_in(rule) ^ after.named_in(rule)))
        return is_alike and not (old.minds_inlining or new.minds_inlining)

    every = set(old.cfg.written)
    return (rule for rule in shared if not (is_same(rule, every) or is_same_when_inlined(rule)))


def _imported_texts(version: GrammarVersion) -> list[object]:
    """The options in an imported rule are out of sight, so its file must be unchanged."""
    source = version.document.source
    if all(rule.is_token_set or rule.template for rule in source.grammar.rules[source.own_rule_count :]):
        return []
    return [version.document.resolver.text(path) for path in source.imports.values()]


class _Spelling:
    def __init__(self, version: GrammarVersion) -> None:
        self.version, self.numbers = version, version.cfg.numbers
        self._kept: set[int] = set()
        self.rules = version.cfg.grammar.rules
        self.places: dict[int, list[int]] = {}
        for place, rule in enumerate(self.rules):
            self.places.setdefault(self.numbers[rule.name], []).append(place)

    def named_in(self, symbol: int) -> set[int]:
        uses = (use for place in self.places[symbol] for use in symbols_in(self.rules[place].alternatives))
        return {self.numbers[name] for _, name in uses}

    def of_rule(self, symbol: int, kept: set[int]) -> Hashable:
        """A value to compare a rule by, with all the rules but `kept` inlined."""
        self._kept = kept
        spelled = {
            (place, at): (
                self._of_alternative(alternative, (symbol,)),
                self.rules[place].priority,
                options_of(self.version, place, at),
            )
            for place in self.places[symbol]
            for at, alternative in enumerate(self.rules[place].alternatives)
        }
        free = self._unrivalled(symbol)
        ordered = tuple(spelled[origin] for origin in spelled if origin not in free)
        return frozenset(spelled[origin] for origin in free), ordered

    def _unrivalled(self, symbol: int) -> set[tuple[int, int]]:
        """The alternatives whose order cannot matter: each is no operator, and no other shares a first token."""
        cfg, sets = self.version.cfg, self.version.sets
        firsts, bound = defaultdict[tuple[int, int], Bits](int), set()
        for production in cfg.alternatives[symbol]:
            (place, path), body = cfg.origins[production], cfg.bodies[production]
            if symbol in body[:1] + body[-1:] or self.rules[place].alternatives[path[0]].guarded:
                bound.add((place, path[0]))
            if body[:1] != (symbol,) or not cfg.grammar.conventions.allows_direct_left_recursion:
                firsts[place, path[0]] |= cfg.terminals if sets.nullable.issuperset(body) else sets.first.of(body)
        twice = overlap(firsts.values())
        return {origin for origin, tokens in firsts.items() if not tokens & twice} - bound

    def _of_alternative(self, alternative: Alternative, within: tuple[int, ...]) -> tuple[Hashable, ...]:
        terms = tuple(value for term in alternative.terms for value in self._of_term(term, within))
        return (*terms, "guarded") if alternative.guarded else terms

    def _of_term(self, term: Term, within: tuple[int, ...]) -> tuple[Hashable, ...]:
        if isinstance(term, Group):
            alternatives = tuple(self._of_alternative(alternative, within) for alternative in term.alternatives)
            if (term.least, term.most) == (1, 1):
                return alternatives[0] if len(alternatives) == 1 else (alternatives,)
            return ((alternatives, term.operator),)
        if not isinstance(term, str):
            return ()
        symbol = self.numbers[term]
        if symbol in self._kept or symbol not in self.places or not self._can_inline(symbol, within):
            return (symbol,)
        self.version.budget.spend()
        return self._of_term(Group(self.rules[self.places[symbol][0]].alternatives), (*within, symbol))

    def _can_inline(self, symbol: int, within: tuple[int, ...]) -> bool:
        """A rule is not inlined into a rule that it uses, if that could turn the alternative into an operator."""
        rule = self.rules[self.places[symbol][0]]
        named = self.named_in(symbol)
        edges = [term for alternative in rule.alternatives for term in alternative.terms[:1] + alternative.terms[-1:]]
        is_enclosed = all(isinstance(term, str) and self.numbers[term] not in self.places for term in edges)
        is_plain = len(self.places[symbol]) == 1 and not rule.priority and symbol not in named
        return is_plain and symbol not in within and (is_enclosed or named.isdisjoint(within))
