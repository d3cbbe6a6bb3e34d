"""Where the checks point."""

from grammar_core.analysis.cfg import Cfg
from grammar_core.model.codes import Code
from grammar_core.model.sites import Declared, Declares, InRule, Site


def heads(cfg: Cfg) -> dict[int, Site]:
    """For each written nonterminal, the head of its first rule, or its declaration if it has no rule."""
    grammar = cfg.grammar
    sites: dict[int, Site] = {cfg.numbers[name]: Declared(Declares.SYMBOL, name) for name in grammar.nonterminals}
    sites.update((cfg.numbers[rule.name], InRule(index)) for index, rule in reversed(list(enumerate(grammar.rules))))
    return sites


def echoed(code: Code, site: InRule) -> str:
    """The name of the group that holds a fault in one alternative, together with the conflicts that echo the fault."""
    return "-".join(map(str, (code, site.rule, *site.path)))
