"""The plain grammar of a new version, made from that of the last by replacing the productions of the edited rules."""

from bisect import bisect_left
from typing import TypeVar

from grammar_core.analysis.cfg import Cfg
from grammar_core.base.edits import common_ends
from grammar_core.model.grammar import Grammar

_Fact = TypeVar("_Fact")


def spliced(earlier: Cfg, grammar: Grammar, nonterminals: list[str]) -> Cfg | None:
    """None unless the edit changed only rules that need no expansion, and left every symbol its number."""
    if not _has_the_same_symbols(earlier, grammar, nonterminals):
        return None
    old_rules, rules = earlier.grammar.rules, grammar.rules
    before, after = common_ends(old_rules, rules)
    dropped, added = range(before, len(old_rules) - after), range(before, len(rules) - after)
    bodies = [earlier.plain_bodies(rules[index]) for index in added]
    if None in bodies or any(earlier.plain_bodies(old_rules[index]) is None for index in dropped):
        return None
    start, end = _first_production(earlier, dropped.start), _first_production(earlier, dropped.stop)
    growth = sum(len(rules[index].alternatives) for index in added) - (end - start)
    cfg = earlier.copy()
    cfg.grammar = grammar
    cfg.heads, cfg.bodies, cfg.origins = earlier.heads[:start], earlier.bodies[:start], earlier.origins[:start]
    cfg.marked = _moved(earlier.marked, start, end, growth)
    cfg.expected = _moved(earlier.expected, start, end, growth)
    cfg.guarded = set(_moved(dict.fromkeys(earlier.guarded), start, end, growth))
    cfg.alternatives = earlier.alternatives.copy()
    for head in set(earlier.heads[start : None if growth else end]):
        own = earlier.alternatives[head]
        cfg.alternatives[head] = [each if each < start else each + growth for each in own if not start <= each < end]
    for index, its_bodies in zip(added, bodies, strict=True):
        head = cfg.numbers[rules[index].name]
        cfg.alternatives[head] = cfg.alternatives[head].copy()
        cfg.add_plain(index, its_bodies or [])
        cfg.alternatives[head].sort()
    cfg.heads += earlier.heads[end:]
    cfg.bodies += earlier.bodies[end:]
    later, shift = earlier.origins[end:], len(added) - len(dropped)
    cfg.origins += [(rule + shift, path) for rule, path in later] if shift else later
    return cfg


def _has_the_same_symbols(earlier: Cfg, grammar: Grammar, nonterminals: list[str]) -> bool:
    """Where productions merge, or the start rule may augment, one rule's productions depend on other rules."""
    conventions = grammar.conventions
    return (
        not conventions.merges_duplicate_alternatives
        and not conventions.primes_start_symbol
        and earlier.accept == len(grammar.tokens)
        and earlier.names[earlier.accept + 1 : earlier.first_generated] == nonterminals
        and earlier.grammar._replace(rules=()) == grammar._replace(rules=())
    )


def _first_production(cfg: Cfg, rule: int) -> int:
    return bisect_left(cfg.origins, (rule, (0,)))


def _moved(facts: dict[int, _Fact], start: int, end: int, growth: int) -> dict[int, _Fact]:
    """What is known of the productions that stay, under their new numbers."""
    return {each if each < start else each + growth: fact for each, fact in facts.items() if not start <= each < end}
