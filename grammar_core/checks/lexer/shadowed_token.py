"""A scanner rule can never match: every string that it matches, an earlier rule matches too.

```lex
%%
[a-z]+   return NAME;
"while"  return WHILE;
^^^^^^^ shadowed-token
.|\\n     ;
```

Of two equally long matches the earlier rule wins. `move-token-up` puts this one first. A rule with `REJECT` or a
predicate shadows no other. Nothing is reported in a scanner with `REJECT` in a macro or, as in flex, with trailing
context whose two parts both vary in length. The rules that one rule hides are shown as one problem. ANTLR
builds such a lexer without a word, so there it is a warning only if a pattern is simply repeated.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code, listed
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic, DiagnosticGroup
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import InLexer, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    rules = analysis.token_overlap.spec.rules
    conventions = analysis.grammar.conventions
    usual = conventions.severity(Code.SHADOWED_TOKEN, Severity.WARNING)
    for number, winners in analysis.token_overlap.shadows:
        label = rules[number].label
        if not winners:
            why = "no string fits it"
        else:
            first, example = next(iter(winners.items()))
            who = listed([rules[winner].label for winner in winners], most=3)
            why = f"{who} comes first and matches all that it does, such as {code(example)}"
            if rules[first].label == label:
                why = "an earlier rule has the same pattern"
            elif len(winners) > 1:
                why = f"{who} come first and match all that it does; {code(example)} goes to {code(rules[first].label)}"
        related = tuple((InLexer(winner), f"Wins on {example}") for winner, example in list(winners.items())[:10])
        is_repeated = any(rules[winner].pattern == rules[number].pattern for winner in winners)
        severity = Severity.WARNING if is_repeated and conventions.warns_of_repeated_patterns else usual
        message = f"{code(label)} can never match: {why}."
        group = _group(min(winners), rules[min(winners)].label) if winners else None
        yield Diagnostic(Code.SHADOWED_TOKEN, severity, message, InLexer(number), related, label, group=group)


def _group(winner: int, label: str) -> DiagnosticGroup:
    return DiagnosticGroup(f"{Code.SHADOWED_TOKEN}-{winner}", f"{code(label, 40)} hides later rules.", InLexer(winner))


CHECK = LexerCheck(Code.SHADOWED_TOKEN, Stage.RULES, check)
