"""A token is declared, but no rule and no `%prec` uses it.

```yacc
%token NUM SPARE
           ^^^^^ unused-token
%%
sum: NUM | sum '+' NUM ;
```

It is only a hint: scanners often declare tokens that they use for themselves.
"""

from collections.abc import Iterator
from itertools import chain

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.cfg import END
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Declared, Declares, Site


def used_tokens(analysis: Analysis) -> set[int | None]:
    cfg, grammar = analysis.sets.cfg, analysis.grammar
    named = map(cfg.numbers.get, [*cfg.marked.values(), *grammar.mentioned, grammar.error_token or ""])
    return {END, *chain.from_iterable(cfg.bodies), *named}


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    used = used_tokens(analysis)
    for number, token in analysis.sets.cfg.tokens.items():
        if token.declared and number not in used:
            site, message = Declared(Declares.SYMBOL, token.name), f"No rule uses {code(token.name)}."
            yield Diagnostic(Code.UNUSED_TOKEN, Severity.HINT, message, site, subject=token.name)


CHECK = GrammarCheck(Code.UNUSED_TOKEN, Stage.RULES, check)
