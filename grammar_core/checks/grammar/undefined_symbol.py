"""A name is used that is neither a token nor has a rule.

```yacc
%token NUM
%%
sum: NUM | sum '+' NUMM ;
                   ^^^^ undefined-symbol
```

Correct the name, declare the token or write the rule. Among bare textbook terminals only `<names in brackets>` can be
undefined, since any other name without a rule is a terminal.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import Guesses, code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.model.findings import Code, Declared, Declares, Finding, InRule, Severity, Site
from grammar_core.model.grammar import Grammar, symbols_in


def check(analysis: Analysis) -> Iterator[Finding]:
    grammar = analysis.grammar
    known = known_names(grammar)
    severity = grammar.conventions.severity(Code.UNDEFINED_SYMBOL, Severity.ERROR)
    guesses = Guesses(known)
    for site, name in undefined_uses(grammar, known):
        message = f"{code(name)} has no rule and is not a token.{guesses.about(name)}"
        yield Finding(Code.UNDEFINED_SYMBOL, severity, message, site, subject=name)


def known_names(grammar: Grammar) -> set[str]:
    names = {rule.name for rule in grammar.rules}
    return names.union([token.name for token in grammar.tokens], grammar.aliases, grammar.nonterminals)


def undefined_uses(grammar: Grammar, known: set[str]) -> Iterator[tuple[Site, str]]:
    for name in grammar.starts:
        if name not in known:
            yield Declared(Declares.START, name), name
    for index, rule in enumerate(grammar.rules):
        for alternative in rule.alternatives:
            if not known.issuperset(alternative.terms):
                uses = symbols_in(rule.alternatives)
                yield from ((InRule(index, path), name) for path, name in uses if name not in known)
                break


CHECK = GrammarCheck(Code.UNDEFINED_SYMBOL, Stage.NAMES, check)
