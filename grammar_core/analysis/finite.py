"""Finite: the nonterminals that lead to no recursion and no loop."""

from grammar_core.analysis.cfg import Cfg


def finite_nonterminals(cfg: Cfg) -> list[int]:
    """Each comes after all those that it uses."""
    waiting = {
        head: sum(symbol > cfg.accept for production in cfg.alternatives[head] for symbol in cfg.bodies[production])
        for head in cfg.nonterminals
    }
    finite = [head for head, count in waiting.items() if not count]
    for head in finite:
        for user in map(cfg.heads.__getitem__, cfg.uses[head]):
            waiting[user] -= 1
            if not waiting[user]:
                finite.append(user)
    return finite
