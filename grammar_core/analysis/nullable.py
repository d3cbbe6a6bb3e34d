"""Nullable: the nonterminals that can derive ε. Productive ones, which derive some sentence, are found the same way."""

from collections.abc import Container
from itertools import chain

from grammar_core.analysis.cfg import Cfg


def nullable(cfg: Cfg) -> set[int]:
    return _completed(cfg, list(map(len, cfg.bodies)))


def productive(cfg: Cfg) -> set[int]:
    missing = [0] * len(cfg.bodies)
    for production in chain.from_iterable(cfg.uses):
        missing[production] += 1
    return _completed(cfg, missing)


def without_tokens(cfg: Cfg, barred: Container[int | None]) -> Cfg:
    """Only the productions that derive some sentence which has none of these tokens."""
    cfg = cfg.keeping(
        production for production in cfg.productions if not any(symbol in barred for symbol in cfg.bodies[production])
    )
    barren = set(cfg.nonterminals) - productive(cfg)
    return cfg.keeping(production for production in cfg.productions if barren.isdisjoint(cfg.bodies[production]))


def _completed(cfg: Cfg, missing: list[int]) -> set[int]:
    """A head qualifies once one of its productions misses no symbol. Each use is counted down once: linear time."""
    heads, uses = cfg.heads, cfg.uses
    found: set[int] = set()
    pending = [heads[production] for production in cfg.productions if not missing[production]]
    for symbol in pending:
        if symbol not in found:
            found.add(symbol)
            for production in uses[symbol]:
                missing[production] -= 1
                if not missing[production]:
                    pending.append(heads[production])
    return found
