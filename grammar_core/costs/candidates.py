"""Sentences to try where no search leads to a lost one. None has an end marker."""

from collections.abc import Iterable, Iterator
from itertools import count

from grammar_core.analysis.cfg import END, Symbols
from grammar_core.base.step_budget import StepBudget
from grammar_core.sentences.enumeration import Enumeration
from grammar_core.sentences.sampling import Sampler
from grammar_core.sentences.shortest import Shortest

LONGEST_SENTENCE = 200
_FEW_PRODUCTIONS = 40
"""A larger grammar has so many short sentences that listing them leads nowhere."""
_SHARE_BY_LENGTH = 0.4


def candidates(
    shortest: Shortest, losers: Iterable[int], budget: StepBudget
) -> Iterator[tuple[float, Iterator[Symbols]]]:
    """Endless streams of sentences, each with its share of the steps that are left. `losers` are productions."""
    if len(shortest.cfg.productions) <= _FEW_PRODUCTIONS:
        yield _SHARE_BY_LENGTH, _by_length(shortest, budget)
    yield 1, _through(Sampler(shortest, budget), losers)


def _by_length(shortest: Shortest, budget: StepBudget) -> Iterator[Symbols]:
    enumeration = Enumeration(shortest.cfg, budget)
    for length in count():
        budget.spend()
        sentences = sorted(enumeration.sentences(length))
        yield from (tokens for tokens in sentences if shortest.length_of(tokens) == length)  # so without `error`


def _through(sampler: Sampler, losers: Iterable[int]) -> Iterator[Symbols]:
    for sentences in zip(*map(sampler.through, losers), strict=True):
        yield from (sentence[: sentence.index(END)] for sentence in sentences if len(sentence) <= LONGEST_SENTENCE)
