"""The searches for a sentence that the two versions parse differently."""

from collections.abc import Iterator

from grammar_core.base.bits import Bits, members
from grammar_core.base.lazy import lazy
from grammar_core.comparison.attempts import Row
from grammar_core.comparison.blame import Suspect
from grammar_core.comparison.changes import Changes
from grammar_core.comparison.completion import Completer
from grammar_core.comparison.enumeration import Enumeration
from grammar_core.comparison.evidence import Evidence
from grammar_core.comparison.sampling import Sampler
from grammar_core.comparison.shrinking import shorter_than
from grammar_core.comparison.walk import Divergence

_LONGEST = 40
_MOST_MISSES = 100
"""Samples in a row that had all been tried before. The production then has few others."""


class Search:
    def __init__(self, old: Changes, new: Changes, evidence: Evidence, rule: int | None = None) -> None:
        """With `rule`, it aims only at the changes there."""
        self.changes, self.sides, self.evidence = (old, new), (evidence.old, evidence.new), evidence
        self.exhausted = -1
        """Every sentence up to this length has been tried."""
        self.samplers = [Sampler(side) for side in self.sides]
        self._samples = self._aimed_samples(rule)

    @lazy
    def _enumerations(self) -> list[Enumeration]:
        return [Enumeration(side, side.effort) for side in self.sides]

    def complete(self, divergences: list[Divergence]) -> None:
        """A sentence through each, by either parser."""
        completers = [Completer(side.table_parser, side.shortest) for side in self.sides if side.table_parser]
        for prefix, tokens in divergences:
            for token in self._representatives(tokens):
                for completer in completers:
                    sentence = completer.completed((*completer.shortest.sentence(list(prefix)), token))
                    if sentence is not None:
                        self.evidence.offer(sentence)

    def _representatives(self, tokens: Bits) -> list[int]:
        """One for each edited declaration, and one for all the rest."""
        new, found = self.changes[1], dict[object, int]()
        for token in members(tokens):
            found.setdefault(Suspect(new, token=token).key if token in new.reranked else None, token)
        return list(found.values())

    def enumerate(self) -> None:
        """In order of length, and no further than could shorten what has been found."""
        has_own_choices = self.evidence.grouping or not all(side.takes_every_sentence for side in self.sides)
        has_own_choices = has_own_choices or any(each.has_own_end for each in self._enumerations)
        switch = 1 if self.sides[0].starts else 0
        while (length := self.exhausted + 1) + switch <= _LONGEST:
            if self.evidence.longest is not None and length + switch >= self.evidence.longest and self._is_explained():
                return
            old, new = (each.sentences(length + switch) for each in self._enumerations)
            for sentence in sorted(old ^ new) + (sorted(old & new) if has_own_choices else []):
                self.evidence.offer(sentence)
            self.exhausted = length

    def _is_explained(self) -> bool:
        return all(self.evidence.explains(suspect) for suspect, _ in self._samples)

    def sample(self, rounds: int) -> None:
        """Goes round the changes that have no sentence yet."""
        misses: dict[Suspect, int] = {}
        for round_number in range(rounds):
            if round_number:
                self._samples = [each for each in self._samples if not self.evidence.explains(each[0])]
            live = [each for each in self._samples if misses.get(each[0], 0) < _MOST_MISSES]
            if not live:
                return
            for suspect, samples in live:
                if (sentence := next(samples, None)) is None:
                    misses[suspect] = _MOST_MISSES
                    continue
                tried = len(self.evidence.tried)
                self.evidence.offer(sentence)
                misses[suspect] = misses.get(suspect, 0) + 1 if len(self.evidence.tried) == tried else 0

    def shrink(self) -> None:
        """A sentence that was found at random has much that does not matter."""
        done: set[Row] = set()
        while witness := next((each for each in self.evidence.shown() if each.sentence not in done), None):
            sentence = witness.sentence
            done.add(sentence)
            for attempt, sampler in zip(witness.attempts, self.samplers, strict=True):
                for shorter in shorter_than(sentence, attempt.reductions, sampler):
                    if self.evidence.keeps(witness):
                        self.evidence.offer(shorter)

    def _aimed_samples(self, rule: int | None) -> list[tuple[Suspect, Iterator[Row]]]:
        aimed = []
        for changes, sampler in zip(self.changes, self.samplers, strict=True):
            cfg = changes.side.cfg
            suspects = {each: Suspect(changes, each) for each in changes.added}
            if changes is self.changes[1] and not all(
                side.takes_every_sentence and not side.runner for side in self.sides
            ):
                suspects |= {each: Suspect(changes, each) for each in changes.marked | changes.moved}
                for each in cfg.productions if changes.reranked else ():
                    if (token := cfg.precedence_token(each)) in changes.reranked:
                        suspects.setdefault(each, Suspect(changes, token=token))
            wanted = (each for each in sorted(suspects) if rule in (None, suspects[each].rule))
            aimed += [(suspects[each], sampler.through(each)) for each in wanted]
        return aimed
