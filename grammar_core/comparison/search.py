"""The searches for a sentence that the two versions parse differently."""

from collections.abc import Iterator

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.bits import Bits, members
from grammar_core.base.lazy import lazy
from grammar_core.comparison.blame import ChangedRule
from grammar_core.comparison.changes import Changes
from grammar_core.comparison.evidence import Evidence
from grammar_core.comparison.results import DifferenceKind
from grammar_core.comparison.walk import Divergence
from grammar_core.sentences.completion import Completer
from grammar_core.sentences.enumeration import Enumeration
from grammar_core.sentences.sampling import Sampler
from grammar_core.sentences.shrinking import shorter_than

_LONGEST = 40
_MOST_MISSES = 100
"""Sampling gives up on a production after this many consecutive samples that had all been tried before."""


class Search:
    def __init__(self, old: Changes, new: Changes, evidence: Evidence, rule: int | None = None) -> None:
        """With `rule`, the search aims only at the changes in that rule."""
        self.changes, self.versions, self.evidence = (old, new), (evidence.old, evidence.new), evidence
        self.exhausted = -1
        """Every sentence up to this length has been tried."""
        self.samplers = [Sampler(version.shortest, version.budget) for version in self.versions]
        self._samples = self._aimed_samples(rule)

    @lazy
    def _enumerations(self) -> list[Enumeration]:
        return [Enumeration(version.cfg, version.budget) for version in self.versions]

    def complete(self, divergences: list[Divergence]) -> None:
        """Tries a sentence through each divergence, completed by each of the two parsers."""
        completers = [
            Completer(version.table_parser, version.shortest, version.budget)
            for version in self.versions
            if version.table_parser
        ]
        for prefix, tokens in divergences:
            for token in self._representatives(tokens):
                for completer in completers:
                    sentence = completer.completed((*completer.shortest.sentence(prefix), token))
                    if sentence is not None:
                        self.evidence.offer(sentence)

    def _representatives(self, tokens: Bits) -> list[int]:
        """Picks one token for each edited precedence declaration, and one for all the other tokens."""
        new, found = self.changes[1], dict[object, int]()
        for token in members(tokens):
            found.setdefault(ChangedRule(new, token=token).key if token in new.reranked else None, token)
        return list(found.values())

    def enumerate(self) -> None:
        """Tries every sentence in order of length, until no longer one could improve on what has been found."""
        is_exact = all(version.takes_every_sentence for version in self.versions)
        is_exact = is_exact and not any(enumeration.has_own_end for enumeration in self._enumerations)
        switch = 1 if self.versions[0].starts else 0
        while (length := self.exhausted + 1) + switch <= _LONGEST:
            if self.evidence.longest is not None and length + switch >= self.evidence.longest and self._is_explained():
                return
            old, new = (enumeration.sentences(length + switch) for enumeration in self._enumerations)
            for sentence in sorted(old ^ new) + (sorted(old & new) if self.evidence.grouping or not is_exact else []):
                self.evidence.offer(sentence)
            self.exhausted = length

    def _is_explained(self) -> bool:
        return all(self.evidence.explains(changed_rule) for changed_rule, _ in self._samples)

    def sample(self, rounds: int) -> None:
        """In each round, tries one sample for each change that has no witness yet."""
        misses: dict[ChangedRule, int] = {}
        for round_number in range(rounds):
            if round_number:
                self._samples = [aim for aim in self._samples if not self.evidence.explains(aim[0])]
            live = [aim for aim in self._samples if misses.get(aim[0], 0) < _MOST_MISSES]
            if not live:
                return
            for changed_rule, samples in live:
                if (sentence := next(samples, None)) is None:
                    misses[changed_rule] = _MOST_MISSES
                    continue
                tried = len(self.evidence.tried)
                self.evidence.offer(sentence)
                misses[changed_rule] = misses.get(changed_rule, 0) + 1 if len(self.evidence.tried) == tried else 0

    def shrink(self) -> None:
        """Shortens each witness, since a sentence that was found at random has much that does not matter."""
        done: set[Symbols] = set()
        while witness := next((witness for witness in self.evidence.shown() if witness.sentence not in done), None):
            sentence = witness.sentence
            done.add(sentence)
            for attempt, sampler in zip(witness.attempts, self.samplers, strict=True):
                for shorter in shorter_than(sentence, attempt.reductions, sampler):
                    if self.evidence.keeps(witness):
                        self.evidence.offer(shorter, needs_trees=witness.kind is DifferenceKind.REGROUPED)

    def _aimed_samples(self, rule: int | None) -> list[tuple[ChangedRule, Iterator[Symbols]]]:
        aimed = []
        for changes, sampler in zip(self.changes, self.samplers, strict=True):
            cfg = changes.version.cfg
            is_by_language = all(version.takes_every_sentence and not version.runner for version in self.versions)
            changed_rules = {production: ChangedRule(changes, production) for production in changes.added}
            if changes is self.changes[1] and not is_by_language:
                for production in changes.marked | changes.moved:
                    changed_rules[production] = ChangedRule(changes, production)
                for production in cfg.productions if changes.reranked else ():
                    if (token := cfg.precedence_token(production)) in changes.reranked:
                        changed_rules.setdefault(production, ChangedRule(changes, token=token))
            for production, changed in sorted(changed_rules.items()):
                if rule in (None, changed.rule):
                    aimed.append((changed, sampler.through(production)))
        return aimed
