"""Tells a list from a chain of operators. Both are recursive, but only the chain's nesting has a meaning."""

import re

from grammar_core.analysis.cfg import Cfg, Symbols

_SEPARATOR = re.compile(r"""^['"]?(,|;|\\n)['"]?$|comma|semi|newline|sep|delim|termin|^(\w*_)?(nl|eol|terms)$""", re.I)


def recursive_ends(cfg: Cfg, rule: int) -> tuple[bool, bool]:
    """Whether the rule is directly recursive at its left end, and at its right end."""
    bodies = _bodies(cfg, rule)
    return any(body[:1] == (rule,) for body in bodies), any(body[-1:] == (rule,) for body in bodies)


def is_list(cfg: Cfg, rule: int) -> bool:
    """Whether the rule only repeats something, with at most a separator such as a comma in between."""
    bodies = _bodies(cfg, rule)
    recursive = [body for body in bodies if rule in body]
    ends = {(body[0] == rule, body[-1] == rule) for body in recursive}
    if not recursive or {(True, False), (False, True)} <= ends or any(rule in body[1:-1] for body in recursive):
        return False
    operands = {rule}.union(body[0] for body in bodies if len(body) == 1)
    joins = (body[1:-1] for body in recursive if len(body) > 2 and operands.issuperset((body[0], body[-1])))
    return all(any(_SEPARATOR.search(cfg.names[symbol]) for symbol in join) for join in joins)


def _bodies(cfg: Cfg, rule: int) -> list[Symbols]:
    bodies = (cfg.bodies[production] for production in cfg.alternatives[rule])
    return [tuple(symbol for symbol in body if symbol not in cfg.mid_rules) for body in bodies]
