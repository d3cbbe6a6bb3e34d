"""A rule can begin with itself, so a top-down parser would call it again and again without reading a token.

```grammar
E → E + T | T
    ^^^^^ left-recursion
T → id
```

The recursion may run through other rules, or hide behind symbols that can be empty. `remove-left-recursion` rewrites
it. It is reported only for LL(1): to an LR parser it is the right way to write a list. ANTLR takes direct left
recursion, and refuses any other.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code, listed
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.model.findings import Code, Finding, Severity
from grammar_core.model.method import Method


def check(analysis: Analysis) -> Iterator[Finding]:
    only_indirect = analysis.takes_direct_recursion
    if Method.LL1 not in analysis.methods and not only_indirect:
        return
    cfg, recursion = analysis.sets.cfg, analysis.indirect_left_recursion if only_indirect else analysis.left_recursion
    for symbol in recursion:
        if symbol not in cfg.written:
            continue
        path, name = recursion.path(symbol), cfg.names[symbol]
        through = [cfg.names[target] for step in path if (target := recursion.target(step)) in cfg.written]
        hiding = [cfg.names[each] for step in path for each in cfg.bodies[step.production][: step.place]]
        message = f"{code(name)} is left-recursive"
        if through != [name]:
            message += f" ({code(' ⇒ '.join([name, *through]))})"
        if hiding:
            message += f", since {listed(list(dict.fromkeys(hiding)))} can be empty"
        if only_indirect:
            message += ". Only an alternative that plainly begins with its own rule may be."
        else:
            message += ": a top-down parser would loop without reading a token."
        is_refused = (
            analysis.grammar.conventions.allows_direct_left_recursion and symbol in analysis.indirect_left_recursion
        )
        others = [step.production for step in (*path[1:], *recursion.returning(symbol))]
        site = cfg.site(path[0].production)
        related = {cfg.site(each): cfg.spell_production(each) for each in others if cfg.site(each) != site}
        yield Finding(
            Code.LEFT_RECURSION,
            Severity.ERROR if is_refused else Severity.WARNING,
            message,
            site,
            tuple(related.items()),
            name,
        )


CHECK = GrammarCheck(Code.LEFT_RECURSION, Stage.RULES, check)
