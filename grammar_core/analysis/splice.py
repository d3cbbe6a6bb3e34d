"""The plain grammar of a new version, made from that of an earlier one by replacing the productions of edited rules."""

from bisect import bisect_left
from typing import NamedTuple

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.slots import Slots
from grammar_core.model.grammar import Grammar, rule_indexes

_GONE = -1
"""Stands for a terminal that the new version lacks."""


class _Run(NamedTuple):
    """Consecutive rules that both versions have."""

    old: int
    new: int
    length: int


def spliced(earlier: Cfg, grammar: Grammar, terminals: Slots, nonterminals: list[str]) -> Cfg | None:
    """None unless the edits changed only tokens and rules that need no expansion, and moved no nonterminal."""
    if terminals.end != earlier.accept or not _has_the_same_frame(earlier, grammar, nonterminals):
        return None
    cfg, old_rules = earlier.without_productions(grammar, terminals), earlier.grammar.rules
    moved = {
        number: terminals.numbers.get(name, _GONE)
        for name, number in earlier.terminal_slots.numbers.items()
        if terminals.numbers.get(name) != number
    }
    _append(cfg, earlier, range(_first_production(earlier, 0)), 0, moved)
    old = new = 0
    for run in _common_runs(earlier.grammar, grammar):
        if any(earlier.plain_bodies(rule) is None for rule in old_rules[old : run.old]):
            return None
        for index in range(new, run.new):
            if (bodies := cfg.plain_bodies(grammar.rules[index])) is None:
                return None
            cfg.add_plain(index, bodies)
        old, new = run.old + run.length, run.new + run.length
        productions = range(_first_production(earlier, run.old), _first_production(earlier, old))
        _append(cfg, earlier, productions, run.new - run.old, moved)
    return None if moved and any(_GONE in body for body in cfg.bodies) else cfg


def _has_the_same_frame(earlier: Cfg, grammar: Grammar, nonterminals: list[str]) -> bool:
    """Whether only rules and tokens differ, and no convention makes one rule's productions depend on another rule."""
    conventions = grammar.conventions
    return (
        not conventions.merges_duplicate_alternatives
        and not conventions.primes_start_symbol
        and list(earlier.nonterminal_slots.numbers) == nonterminals
        and earlier.grammar._replace(rules=(), tokens=()) == grammar._replace(rules=(), tokens=())
    )


def _common_runs(earlier: Grammar, grammar: Grammar) -> list[_Run]:
    """The runs come in the order of both versions. The last run is empty, and marks their ends."""
    old_rules, new_rules, places = earlier.rules, grammar.rules, rule_indexes(earlier)
    runs, old, new = [], 0, 0
    while new < len(new_rules):
        rule = new_rules[new]
        namesakes = places.get(rule.name, [])
        ahead = bisect_left(namesakes, old)
        # Looking no further than past one dropped namesake keeps this linear.
        start = next((place for place in namesakes[ahead : ahead + 2] if old_rules[place] == rule), None)
        if start is None:
            new += 1
            continue
        length, most = 1, min(len(old_rules) - start, len(new_rules) - new)
        while length < most and old_rules[start + length] == new_rules[new + length]:
            length += 1
        runs.append(_Run(start, new, length))
        old, new = start + length, new + length
    return [*runs, _Run(len(old_rules), len(new_rules), 0)]


def _first_production(cfg: Cfg, rule: int) -> int:
    return bisect_left(cfg.origins, (rule, (0,)))


def _append(cfg: Cfg, earlier: Cfg, productions: range, rule_shift: int, moved: dict[int, int]) -> None:
    """Copies productions of `earlier`. `moved` has the new number of each terminal whose number changed."""
    part, shift = slice(productions.start, productions.stop), len(cfg.heads) - productions.start
    alternatives = cfg.alternatives
    for production, head in enumerate(earlier.heads[part], len(cfg.heads)):
        alternatives[head].append(production)
    cfg.heads += earlier.heads[part]
    bodies, is_unmoved = earlier.bodies[part], moved.keys().isdisjoint
    if moved:
        bodies = [body if is_unmoved(body) else tuple(map(moved.get, body, body)) for body in bodies]
    cfg.bodies += bodies
    origins = earlier.origins[part]
    cfg.origins += [(rule + rule_shift, path) for rule, path in origins] if rule_shift else origins
    cfg.marked.update((old + shift, token) for old, token in earlier.marked.items() if old in productions)
    cfg.expected.update((old + shift, counts) for old, counts in earlier.expected.items() if old in productions)
    cfg.guarded.update(old + shift for old in earlier.guarded if old in productions)
