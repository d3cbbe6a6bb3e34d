"""The grammar in plain productions, each of which stands for at most one part, so that a search can aim at parts."""

from collections.abc import Iterator, Set
from enum import Enum, auto
from typing import NamedTuple

from grammar_core.analysis.cfg import END, RecursionDirection, Symbols
from grammar_core.analysis.expansion import expand
from grammar_core.analysis.nullable import without_tokens
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import Owner, derived_for_last
from grammar_core.base.reachability import reached_from
from grammar_core.coverage.parts import Part, PartKind, parts_of_rules
from grammar_core.model.conventions import Conventions
from grammar_core.model.grammar import Alternative, Grammar, Group, Rule, Token, group_at, rule_indexes, symbols_in
from grammar_core.model.sites import InRule
from grammar_core.sentences.derivations import Derivations
from grammar_core.sentences.shortest import Shortest

DOUBTFUL, IMPOSSIBLE = 10**5, 10**10
"""What a predicate and a barred token weigh, so that the shortest sentence has one only if there is no other way."""
_PREDICATE = "‹predicate›"
_MOST_EXTRA_ROUNDS = 8


class _Place(Enum):
    """A rule may hold the end of the input, as `eos: ';' | EOF` does. No token can follow that."""

    BEFORE_END = auto()
    LAST = auto()
    AFTER_END = auto()


class _Repeats(NamedTuple):
    """Rounds of a group: one, or else any number up to `more`. Without a bound, `more` is -1."""

    site: InRule
    more: int = 0


_Phrase = str | InRule | _Repeats
"""A token or a rule by its name, a group by its site, or some rounds of a group."""
_Way = tuple[Part | None, list[_Phrase]]


class PartGrammar(Owner):
    def __init__(self, grammar: Grammar, barred: Set[str], doubted: Set[str]) -> None:
        """No input can hold a `barred` token. A `doubted` one is avoided as a predicate is."""
        self._grammar, self._end = grammar, grammar.tokens[0].name
        self._rules, self._known = rule_indexes(grammar), set(parts_of_rules(grammar))
        self._ending = self._names_that_hold_the_end()
        self._names: dict[tuple[_Phrase, _Place], str] = {}
        self._pending: list[tuple[_Phrase, _Place]] = []
        starts = [start for start in grammar.starts or [grammar.rules[0].name] if start in self._rules]
        rules = [Rule("‹start›", tuple(Alternative((self._name(start, _Place.LAST),)) for start in starts))]
        parts: list[list[Part | None]] = [[None] * len(starts)]
        for phrase, place in self._pending:
            checkpoint()
            ways = [(part, body) for part, terms in self._ways(phrase) for body in self._placed(terms, place)]
            rules.append(Rule(self._names[phrase, place], tuple(Alternative(body) for _, body in ways)))
            parts.append([part for part, _ in ways])
        tokens = (*grammar.tokens, Token(_PREDICATE))
        plain = Grammar(tuple(rules), tokens, (rules[0].name,), conventions=Conventions(primes_start_symbol=False))
        self.cfg = cfg = without_tokens(expand(plain, RecursionDirection.RIGHT, has_gaps=False), ())
        self._predicate = cfg.numbers[_PREDICATE]
        self.barred = {token for token in range(1, cfg.accept) if token not in cfg.tokens or cfg.names[token] in barred}
        self.weights = {cfg.numbers[token]: DOUBTFUL + 1 for token in doubted}
        self.weights |= dict.fromkeys(self.barred, IMPOSSIBLE) | {END: 0, self._predicate: DOUBTFUL}
        self.derivations = Derivations(Shortest(cfg, self.weights))
        self.parts = [parts[rule][path[0]] if path else None for rule, path in cfg.origins]
        """The part that each production stands for."""
        self.productions: dict[Part, list[int]] = {}
        for production in filter(self.derivations.is_used, cfg.productions):
            if part := self.parts[production]:
                self.productions.setdefault(part, []).append(production)

    def least(self, part: Part) -> int:
        """The weight of the lightest sentence that has the part."""
        return min(map(self.derivations.least, self.productions.get(part, ())), default=IMPOSSIBLE)

    def tokens(self, sentence: Symbols) -> tuple[str, ...]:
        return tuple(self.cfg.names[token] for token in sentence if token not in (END, self._predicate))

    def _name(self, phrase: _Phrase, place: _Place) -> str:
        if isinstance(phrase, str) and phrase not in self._rules:
            return phrase
        if place is _Place.LAST and not self._holds_end(phrase):
            place = _Place.BEFORE_END
        if (phrase, place) not in self._names:
            self._names[phrase, place] = f"‹{len(self._names)}›"
            self._pending.append((phrase, place))
        return self._names[phrase, place]

    def _placed(self, terms: list[_Phrase], place: _Place) -> Iterator[tuple[str, ...]]:
        """A body for each term in which the input can end."""
        places = [[place] * len(terms)]
        if place is _Place.LAST and terms:
            lasts = [at for at, term in enumerate(terms) if at == len(terms) - 1 or self._holds_end(term)]
            places = [[_Place.BEFORE_END] * at + [place] + [_Place.AFTER_END] * (len(terms) - at - 1) for at in lasts]
        for own in places:
            if all(map(self._can_stand, terms, own)):
                yield tuple(map(self._name, terms, own))

    def _can_stand(self, term: _Phrase, place: _Place) -> bool:
        if not isinstance(term, str) or term in self._rules or term == _PREDICATE:
            return True
        return place is not (_Place.BEFORE_END if term == self._end else _Place.AFTER_END)

    def _ways(self, phrase: _Phrase) -> Iterator[_Way]:
        if isinstance(phrase, str):
            for index in self._rules[phrase]:
                yield from self._alternatives(PartKind.ALTERNATIVE, InRule(index), self._grammar.rules[index])
        elif isinstance(phrase, InRule):
            yield from self._counts(phrase, self._group(phrase))
        elif phrase.more:
            yield None, []
            yield None, [_Repeats(phrase.site), *_up_to(phrase.site, max(phrase.more - 1, -1))]
        else:
            yield from self._alternatives(PartKind.CHOICE, phrase.site, self._group(phrase.site))

    def _alternatives(self, kind: PartKind, site: InRule, owner: Rule | Group) -> Iterator[_Way]:
        for index, alternative in enumerate(owner.alternatives):
            terms: list[_Phrase] = [_PREDICATE] * alternative.guarded
            for at, term in enumerate(alternative.terms):
                if isinstance(term, str):
                    terms.append(self._grammar.canonical(term))
                elif isinstance(term, Group):
                    terms.append(site.inner(index).inner(at))
            yield self._part(kind, site.inner(index)), terms

    def _counts(self, site: InRule, group: Group) -> Iterator[_Way]:
        once: list[_Phrase] = [_Repeats(site)]
        least = max(group.least, 2)
        if not group.least:
            yield self._part(PartKind.ABSENT, site), []
        if group.least < 2 and group.most != 0:
            yield self._part(PartKind.PRESENT, site), once + _up_to(site, -1 if group.most is None else 0)
        if group.most is None or group.most >= least:
            more = -1 if group.most is None else min(group.most - least, _MOST_EXTRA_ROUNDS)
            yield self._part(PartKind.REPEATED, site), once * least + _up_to(site, more)

    def _part(self, kind: PartKind, site: InRule) -> Part | None:
        return part if (part := Part(kind, site)) in self._known else None

    def _group(self, site: InRule) -> Group:
        group = group_at(self._grammar, site)
        assert group
        return group

    def _holds_end(self, phrase: _Phrase) -> bool:
        if isinstance(phrase, str):
            return phrase in self._ending
        group = self._group(phrase if isinstance(phrase, InRule) else phrase.site)
        return any(self._grammar.canonical(name) in self._ending for _, name in symbols_in(group.alternatives))

    def _names_that_hold_the_end(self) -> Set[str]:
        users: dict[str, list[str]] = {}
        for rule in self._grammar.rules:
            for _, name in symbols_in(rule.alternatives):
                users.setdefault(self._grammar.canonical(name), []).append(rule.name)
        return reached_from([self._end], lambda name: users.get(name, ()))


@derived_for_last(16)
def avoiding(grammar: PartGrammar, tokens: frozenset[str]) -> Derivations:
    """The derivations in which these tokens weigh as much as a predicate."""
    heavy = dict.fromkeys((grammar.cfg.numbers[token] for token in tokens), DOUBTFUL)
    return Derivations(Shortest(grammar.cfg, heavy | grammar.weights))


def _up_to(site: InRule, more: int) -> list[_Phrase]:
    return [_Repeats(site, more)] if more else []
