"""Where the checks point."""

from grammar_core.analysis.cfg import Cfg
from grammar_core.model.sites import Declared, Declares, InRule, Site


def heads(cfg: Cfg) -> dict[int, Site]:
    """For each written nonterminal, the head of its first rule, or its declaration if it has no rule."""
    grammar = cfg.grammar
    sites: dict[int, Site] = {cfg.numbers[name]: Declared(Declares.SYMBOL, name) for name in grammar.nonterminals}
    sites.update((cfg.numbers[rule.name], InRule(index)) for index, rule in reversed(list(enumerate(grammar.rules))))
    return sites
