"""Reachable: the nonterminals that the start symbol leads to."""

from collections.abc import Iterable

from grammar_core.analysis.cfg import Cfg


def reachable(cfg: Cfg, also_from: Iterable[int] = ()) -> set[int]:
    accept, bodies = cfg.accept, cfg.bodies
    pending = [accept, *also_from]
    found = set(pending)
    for nonterminal in pending:
        for production in cfg.alternatives[nonterminal]:
            for symbol in bodies[production]:
                if symbol > accept and symbol not in found:
                    found.add(symbol)
                    pending.append(symbol)
    return found
