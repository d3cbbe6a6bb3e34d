"""The terminals of a lexer that tries each pattern by itself: some words of each, and what each matches in a text."""

from contextlib import suppress
from typing import NamedTuple

from grammar_core.analysis.token_overlap import TokenOverlap
from grammar_core.automata.direct import direct
from grammar_core.automata.patterns import Patterns
from grammar_core.base.bits import Bits, union
from grammar_core.base.budget import LimitExceeded, Limits
from grammar_core.base.lazy import lazy
from grammar_core.model.lexspec import LexSpec
from grammar_core.model.regex import without_opaque

_WORDS_TRIED, _WORDS_KEPT = 24, 8


class Word(NamedTuple):
    """A part of a sentence that is already spelled."""

    text: str


class Lexicon:
    """It only proposes texts, and may be wrong: it leaves look-around out, and takes a greedy match for the longest."""

    def __init__(self, spec: LexSpec, limits: Limits) -> None:
        rules = tuple(rule._replace(pattern=without_opaque(rule.pattern)) for rule in spec.rules)
        self._patterns = Patterns(spec._replace(rules=rules), limits)
        self.machine, self._labels = self._patterns.machine, [rule.label for rule in rules]
        self._start = union(self.machine.starts.values())
        self._numbers = {rules[number].label: number for number in self._patterns.usable}

    def matches(self, text: str) -> tuple[dict[str, list[int]], Bits]:
        """Each terminal that matches a start of the text, with the rising lengths. And the positions that go on."""
        found, state = dict[str, list[int]](), self._start
        for length, character in enumerate(text, 1):
            if not (state := self._patterns.without_finished(self.machine.step(state, character))):
                break
            for rule in self.machine.accepted(state):
                found.setdefault(self._labels[rule], []).append(length)
        return found, state & ~self.machine.final

    @lazy
    def shared(self) -> list[str]:
        """A text for each set of terminals that match the same one."""
        return [text for rules, text in TokenOverlap(self._patterns).meetings if len(rules) > 1]

    @lazy
    def words(self) -> dict[str, list[str]]:
        """A few short texts of each terminal that has any. Those that the fewest others match come first."""
        found = {}
        for label, number in self._numbers.items():
            own = [word for word in self._samples(number) if self._takes(label, word)]
            if own:
                found[label] = sorted(own[:_WORDS_KEPT], key=lambda word: len(self._takers(word)))
        return found

    def _samples(self, number: int) -> list[str]:
        patterns = self._patterns
        pattern = patterns.usable[number]
        if not pattern.is_word:
            with suppress(LimitExceeded):
                return direct(pattern.positions, patterns.spec.alphabet, patterns.most_states).shortest(_WORDS_TRIED)
        return [pattern.sample]

    def _takes(self, label: str, word: str) -> bool:
        return self.matches(word)[0].get(label, [])[-1:] == [len(word)]

    def _takers(self, word: str) -> list[str]:
        return [label for label, lengths in self.matches(word)[0].items() if lengths[-1] == len(word)]
