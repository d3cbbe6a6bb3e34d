"""The parser does not do what a comment `gramlens: accepts …` or `gramlens: rejects …` says it does.

```grammar
# gramlens: method=lalr
# gramlens: accepts id < id < id
            ^^^^^^^^^^^^^^^^^^^^ failed-example
%nonassoc <
E → E < E | id
```

The input is token names, or text for the file's scanner. It is run by the file's own parser, with its precedence.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.wording import code, listed
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.model.findings import Code, Declared, Declares, Finding, Severity
from grammar_core.model.inputs import Example


def check(analysis: Analysis) -> Iterator[Finding]:
    for number, example in enumerate(analysis.examples if analysis.has_sentences else ()):
        site = Declared(Declares.EXAMPLE, str(number))
        try:
            if message := example.fault or _failure(analysis, example):
                yield Finding(Code.FAILED_EXAMPLE, Severity.WARNING, message, site)
        except LimitExceeded as refusal:
            yield Finding(Code.LIMIT_REACHED, Severity.INFORMATION, f"{refusal}.", site)


def _failure(analysis: Analysis, example: Example) -> str:
    from grammar_core.parsing.methods import PARSERS, own_method, run  # few files have examples

    method = own_method(analysis)
    trace = run(analysis, example.lexemes, method, most=0).trace
    if trace.accepted == example.accepts:
        return ""
    if trace.accepted:
        return f"The {PARSERS[method]} parser accepts this input."
    position, expected, _ = trace.faults[0]
    where = (
        f"at {code(example.lexemes[position].text)} (token {position + 1})"
        if position < len(example.lexemes)
        else "at its end"
    )
    return (
        f"The {PARSERS[method]} parser rejects this input {where}"
        + f", where it expects {listed(expected, 'or')}" * bool(expected)
        + "."
    )


CHECK = GrammarCheck(Code.FAILED_EXAMPLE, Stage.CONFLICTS, check)
