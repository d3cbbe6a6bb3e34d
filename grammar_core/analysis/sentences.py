"""The shortest sentences of a rule, by a search that always knows how short each unfinished one can still get."""

from heapq import heappop, heappush
from itertools import count

from grammar_core.analysis.sets import Sets
from grammar_core.analysis.shortest import Shortest
from grammar_core.budget import checkpoint


def shortest_sentences(sets: Sets, symbol: int, most: int, steps: int) -> list[tuple[int, ...]]:
    """Fewer than `most` if there are no more, or the steps run out. None uses the `error` token."""
    cfg, order = sets.cfg, count()
    error = cfg.numbers.get(cfg.grammar.error_token or "")
    lengths = Shortest(cfg := cfg.keeping(each for each in cfg.productions if error not in cfg.bodies[each])).lengths
    found: dict[tuple[int, ...], None] = {}
    pending: list[tuple[int, int, tuple[int, ...], tuple[int, ...]]] = (
        [(lengths[symbol], 0, (), (symbol,))] if symbol in lengths else []
    )
    seen = set()
    while pending and len(found) < most and (steps := steps - 1) > 0:
        checkpoint()
        length, _, done, rest = heappop(pending)
        place = next((place for place, each in enumerate(rest) if each > cfg.accept), len(rest))
        done, rest = done + rest[:place], rest[place:]
        if not rest:
            found[done] = None
        for production in reversed(cfg.alternatives[rest[0]]) if rest and (done, rest) not in seen else ():
            body = cfg.bodies[production]
            if all(each in lengths for each in body):
                growth = sum(lengths[each] for each in body) - lengths[rest[0]]
                heappush(pending, (length + growth, -next(order), done, body + rest[1:]))
        seen.add((done, rest))
    return list(found)
