"""Searches each changed rule as if it were the start, and carries what it finds into a whole sentence.

A rule's own sentences are short, and avoid the changes in the rules that use it, so a search gets much further.
"""

from collections.abc import Iterator
from itertools import islice

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.lazy import lazy
from grammar_core.comparison.evidence import Evidence, Witness
from grammar_core.comparison.proofs.written_rules import unlike_written_rules
from grammar_core.comparison.results import Difference
from grammar_core.comparison.search import Search

_SAMPLES = 200
_MOST_CONTEXTS = 40
"""A difference that shows in none of these contexts is reported as a difference of its rule alone."""
_STEPS_TO_A_PRODUCTION = 10
"""The rough cost, for each production, of giving a grammar another start rule."""


class RuleSearch:
    def __init__(self, whole: Search, unlike: set[int]) -> None:
        """`unlike` has the rules whose language may have changed."""
        self.whole, self.evidence, self._unlike = whole, whole.evidence, unlike
        self.old, self.new = whole.versions
        self._alone: dict[int, list[Difference]] = {}

    @lazy
    def rules(self) -> list[int]:
        """The changed rules that both versions have, except those that are proved to be only rewritten."""
        old, new = self.old, self.new
        edited = set()
        for changes in self.whole.changes:
            cfg, order_matters = changes.version.cfg, not (old.takes_every_sentence and new.takes_every_sentence)
            for production in changes.added | changes.marked | (changes.moved if order_matters else set()):
                head = cfg.heads[production]
                if self.evidence.grouping or head in self._unlike or cfg.owner(head) in self._unlike:
                    edited.add(cfg.owner(head))
        if old.runner and new.runner:
            with old.budget.share(0.1, "Comparing the rules"):
                edited = set(unlike_written_rules(old, new))
        return [rule for rule in sorted(edited) if self._is_shared(rule)]

    def _is_shared(self, symbol: int) -> bool:
        """A runner cannot start at the implied rule of a set of tokens, even if the other version names that rule."""
        return all(
            symbol in version.cfg.written and version.cfg.alternatives[symbol] and not version.rule(symbol).is_token_set
            for version in (self.old, self.new)
        )

    def _shown_rules(self) -> set[int | None]:
        """The rules whose change a whole sentence shows."""
        return set(map(self._rule_of, self.evidence.shown()))

    def without_result(self) -> list[int]:
        told = self._shown_rules() | self._alone.keys()
        return [rule for rule in self.rules if rule not in told]

    def alone(self) -> list[Difference]:
        """The differences that showed in a rule on its own, where no whole sentence shows that rule's change."""
        told = self._shown_rules()
        return [difference for rule in self._alone if rule not in told for difference in self._alone[rule]]

    def _rule_of(self, witness: Witness) -> int | None:
        """An edit of a rule that only one version has counts for the changed rule that uses it."""
        return next((changed.rule for changed in witness.changed_rules if changed.rule in self.rules), None)

    def search(self) -> None:
        """Skips LR parsers. Another start rule would change their states, and the walk has covered the real states."""
        if self.old.table or self.new.table:
            return
        first = self.without_result()
        for rules, fraction in ((first, 0.8), ([rule for rule in self.rules if rule not in first], 0.2)):
            with self.old.budget.share(fraction, "Trying each changed rule on its own"):
                for number, rule in enumerate(rules):
                    with self.old.budget.share(1 / (len(rules) - number)):
                        self._search(rule)

    def _search(self, rule: int) -> None:
        budget, whole, name = self.old.budget, self.evidence, self.new.cfg.names[rule]
        if self.new.cfg.grammar.starts == (name,) or self.new.rule(rule).template:
            return
        budget.spend(_STEPS_TO_A_PRODUCTION * len(self.new.cfg.productions))
        own = Evidence(self.old.starting_at(rule), self.new.starting_at(rule), whole.blame, whole.grouping)
        search = Search(*self.whole.changes, own, rule)
        with budget.share(0.75):
            search.sample(_SAMPLES)
        with budget.share(0.3):
            search.shrink()
        for witness in own.shown():
            told = {witness.keys[0] for witness in whole.shown()}
            if self._rule_of(witness) == rule and told.isdisjoint(witness.keys) and own.is_confirmed(witness):
                if name == self.old.cfg.names[rule]:  # that a rule was renamed is only a guess
                    self._alone.setdefault(rule, []).append(own.difference(witness)._replace(start=name, alone=True))
                with budget.share(0.7):
                    self._lift(rule, witness)

    def _lift(self, rule: int, witness: Witness) -> None:
        """Puts a rule's witness into a whole sentence.

        The parsers must diverge within the rule's phrase. If they diverge elsewhere, the context met another change.
        """
        changed_rules = [changed for changed in witness.changed_rules if changed.rule == rule]
        for before, after in islice(self._contexts(rule), _MOST_CONTEXTS):
            sentence = before + witness.sentence + after
            for lifted in self.evidence.witnesses(sentence):
                is_within = len(before) <= lifted.place <= len(sentence) - len(after)
                if lifted.kind is witness.kind and is_within and not lifted.unread:
                    self.evidence.keep(lifted._replace(changed_rules=changed_rules))
                    return

    def _contexts(self, rule: int) -> Iterator[tuple[Symbols, Symbols]]:
        """The contexts of a rule, taken from the two versions in turn."""
        sources, seen = [sampler.places_of(rule) for sampler in self.whole.samplers], set()
        while fresh := [context for source in sources for context in islice(source, 1)]:
            yield from (context for context in dict.fromkeys(fresh) if context not in seen)
            seen.update(fresh)
