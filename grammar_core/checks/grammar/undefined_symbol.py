"""A name is used that is neither a token nor has a rule.

```yacc
%token NUM
%%
sum: NUM | sum '+' NUMM ;
                   ^^^^ undefined-symbol
```

Correct the name, declare the token or write the rule. Among bare textbook terminals only `<names in brackets>` can be
undefined, since any other name without a rule is a terminal. All uses of one name are shown as one problem, together
with the unused rule that they seem to mean.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.causes import KnownNames, UnknownName
from grammar_core.diagnostics.diagnostic import Diagnostic, DiagnosticGroup
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Grammar, symbols_in
from grammar_core.model.sites import Declared, Declares, InRule, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    grammar = analysis.grammar
    severity = grammar.conventions.severity(Code.UNDEFINED_SYMBOL, Severity.ERROR)
    for cause, group, sites in undefined_names(grammar):
        for site in sites:
            yield Diagnostic(Code.UNDEFINED_SYMBOL, severity, cause, site, subject=cause.name, group=group)


def undefined_names(grammar: Grammar) -> Iterator[tuple[UnknownName, DiagnosticGroup, list[Site]]]:
    """For each undefined name: the cause, the group that its uses make, and their sites."""
    known = known_names(grammar)
    uses: dict[str, list[Site]] = {}
    for site, name in undefined_uses(grammar, known):
        uses.setdefault(name, []).append(site)
    names = KnownNames(known)
    for name, sites in uses.items():
        cause = names.lack(name, f"{code(name)} has no rule and is not a token.")
        # A name in capitals with several uses is an undeclared token, rather than a misspelling of a rule's name.
        if len(sites) > 1 and name.isupper() and cause.guess.islower():
            cause = cause._replace(guess="")
        yield cause, DiagnosticGroup(f"{Code.UNDEFINED_SYMBOL}-{name}", cause.message, sites[0]), sites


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
