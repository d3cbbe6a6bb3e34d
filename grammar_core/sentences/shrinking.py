"""Shorter sentences that keep part of a given one."""

from collections.abc import Iterable

from grammar_core.analysis.cfg import Symbols
from grammar_core.sentences.sampling import Sampler


def shorter_than(sentence: Symbols, reductions: Iterable[tuple[int, int, int]], sampler: Sampler) -> list[Symbols]:
    """Shortens one phrase at a time. `reductions` has the production, start and end of each.

    A phrase is replaced by its rule's shortest sentence or by a phrase within it, or is put in its shortest context.
    """
    phrases = list(dict.fromkeys((sampler.cfg.heads[production], start, end) for production, start, end in reductions))
    sampler.budget.spend(len(phrases) ** 2 // 10)
    found = []
    for head, start, end in phrases:
        before, after = sampler.contexts[head]
        found.append(sampler.sentence(before + sentence[start:end] + after)[:-1])  # without the end marker
        inner = (sentence[a:b] for rule, a, b in phrases if rule == head and start <= a and b <= end)
        found += [sentence[:start] + phrase + sentence[end:] for phrase in (sampler.sentence((head,)), *inner)]
    weight = sampler.shortest.length_of
    shorter = {tokens for tokens in found if weight(tokens) < weight(sentence)}
    return sorted(shorter, key=lambda tokens: (weight(tokens), tokens))
