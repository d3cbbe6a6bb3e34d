"""Finds the rules that were split: some alternatives of a rule went to a rule that only one version has."""

from collections import Counter

from grammar_core.analysis.cfg import Cfg


def parts_in(cfg: Cfg, other: Cfg) -> dict[int, int]:
    """Maps each such part in `cfg` to the rule of both versions that had most of its alternatives. It is a guess."""
    kept = {(cfg.heads[production], cfg.bodies[production]) for production in cfg.productions}
    keys = ((other.heads[production], other.bodies[production]) for production in other.productions)
    moved = {body: head for head, body in keys if body and cfg.alternatives[head] and (head, body) not in kept}
    parts = {}
    for rule in cfg.nonterminals:
        if not other.alternatives[rule]:
            bodies = (cfg.bodies[production] for production in cfg.alternatives[rule])
            for whole, _ in Counter(moved[body] for body in bodies if body in moved).most_common(1):
                parts[rule] = whole
    return parts
