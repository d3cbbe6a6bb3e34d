"""Searches each changed rule as if it were the start, and carries what it finds into a whole sentence.

A rule's own sentences are short, and go through no change above it, so a search gets much further among them.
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
"""A difference that shows in none of them is still told, as one of its rule alone."""
_STEPS_TO_A_PRODUCTION = 10
"""About what it costs to start a grammar at another rule."""


class RuleSearch:
    def __init__(self, whole: Search, unlike: set[int]) -> None:
        """`unlike` are the rules that may derive something else than before."""
        self.whole, self.evidence, self._unlike = whole, whole.evidence, unlike
        self.old, self.new = whole.versions
        self._alone: dict[int, list[Difference]] = {}

    @lazy
    def rules(self) -> list[int]:
        """Those that both versions have, but for any that are proved to be only rewritten."""
        old, new = self.old, self.new
        edited = set()
        for changes in self.whole.changes:
            cfg, has_choices = changes.version.cfg, not (old.takes_every_sentence and new.takes_every_sentence)
            for production in changes.added | changes.marked | (changes.moved if has_choices else set()):
                head = cfg.heads[production]
                if self.evidence.grouping or head in self._unlike or cfg.owner(head) in self._unlike:
                    edited.add(cfg.owner(head))
        if old.runner and new.runner:
            with old.budget.share(0.1, "Comparing the rules"):
                edited = set(unlike_written_rules(old, new))
        return [each for each in sorted(edited) if self._is_shared(each)]

    def _is_shared(self, symbol: int) -> bool:
        """The implied rule of a set of tokens is no rule to a runner, though the other version may have named it."""
        return all(
            symbol in version.cfg.written and version.cfg.alternatives[symbol] and not version.rule(symbol).is_token_set
            for version in (self.old, self.new)
        )

    def without_result(self) -> list[int]:
        told = {self._rule_of(each) for each in self.evidence.shown()} | self._alone.keys()
        return [rule for rule in self.rules if rule not in told]

    def alone(self) -> list[Difference]:
        """The differences of rules for which no whole sentence shows any."""
        told = {self._rule_of(each) for each in self.evidence.shown()}
        return [each for rule, differences in self._alone.items() if rule not in told for each in differences]

    def _rule_of(self, witness: Witness) -> int | None:
        """An edit of a rule that only one version has counts for the changed rule that uses it."""
        return next((each.rule for each in witness.changed_rules if each.rule in self.rules), None)

    def search(self) -> None:
        """An LR parser is left out: from another start it has other states, and the walk has been to all of its own."""
        if self.old.table or self.new.table:
            return
        first = self.without_result()
        for rules, part in ((first, 0.8), ([each for each in self.rules if each not in first], 0.2)):
            with self.old.budget.share(part, "Trying each changed rule on its own"):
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
            told = {each.keys[0] for each in whole.shown()}
            if self._rule_of(witness) == rule and told.isdisjoint(witness.keys) and own.is_confirmed(witness):
                if name == self.old.cfg.names[rule]:  # that a rule was renamed is only a guess
                    self._alone.setdefault(rule, []).append(own.difference(witness)._replace(start=name, alone=True))
                with budget.share(0.7):
                    self._lift(rule, witness)

    def _lift(self, rule: int, witness: Witness) -> None:
        """The parsers must part within the phrase. Elsewhere, the cause is another change that the context meets."""
        changed_rules = [each for each in witness.changed_rules if each.rule == rule]
        for before, after in islice(self._contexts(rule), _MOST_CONTEXTS):
            sentence = before + witness.sentence + after
            for lifted in self.evidence.witnesses(sentence):
                is_within = len(before) <= lifted.place <= len(sentence) - len(after)
                if lifted.kind is witness.kind and is_within and not lifted.unread:
                    self.evidence.keep(lifted._replace(changed_rules=changed_rules))
                    return

    def _contexts(self, rule: int) -> Iterator[tuple[Symbols, Symbols]]:
        """Those of either version, in turn."""
        sources, seen = [sampler.places_of(rule) for sampler in self.whole.samplers], set()
        while fresh := [each for source in sources for each in islice(source, 1)]:
            yield from (each for each in dict.fromkeys(fresh) if each not in seen)
            seen.update(fresh)
