"""Two terminals of the same priority match the same text where the parser expects both, so the choice is arbitrary.

```lark
// gramlens: method=lalr
start: TAG | COLOUR
TAG: /#[a-z]+/
COLOUR: /#[0-9a-f]{3}/
^^^^^^ overlapping-tokens
```

Give one a priority, as in `COLOUR.2`, or narrow a pattern. A plain string always beats a pattern, and is not reported.
Earley tries all terminals, so this is reported only when an LR method is asked for.
"""

from collections import defaultdict
from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.bits import Bits, bits_of, lowest, members
from grammar_core.base.wording import code
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.regex import spell_text
from grammar_core.model.sites import InLexer, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    spec = analysis.patterns.spec
    if not spec.contextual or not analysis.verdicts or all(len(met) < 2 for met, _ in analysis.token_overlap.meetings):
        return
    company = _expected_together(analysis)
    for met, example in analysis.token_overlap.meetings:
        earlier: dict[int, Bits] = defaultdict(int)
        for number in met:
            rule = spec.rules[number]
            if rivals := company.get(number, 0) & earlier[rule.priority]:
                del company[number]
                other, text = lowest(rivals), spell_text(example, spec.alphabet)
                both = f"{code(rule.label)} and {code(spec.rules[other].label)}"
                message = f"{both} both match {code(text)}, with the same priority."
                related = ((InLexer(other), "The other one"),)
                yield Diagnostic(
                    Code.OVERLAPPING_TOKENS, Severity.WARNING, message, InLexer(number), related, rule.label
                )
            earlier[rule.priority] |= 1 << number


def _expected_together(analysis: Analysis) -> dict[int, Bits]:
    """For each pattern, the patterns that some state expects together with it. Every state expects the ignored ones."""
    table = analysis.verdicts[0].table
    patterns = [(number, rule) for number, rule in enumerate(analysis.patterns.spec.rules) if not rule.is_text]
    ignored = [number for number, rule in patterns if rule.ignored]
    numbers = {table.cfg.numbers.get(rule.label): number for number, rule in patterns}
    company: dict[int, Bits] = defaultdict(int)
    for expected in {table.expected(state) for state in table.states}:
        sought = ignored + [numbers[symbol] for symbol in members(expected) if symbol in numbers]
        together = bits_of(sought)
        for number in sought:
            company[number] |= together
    return company


CHECK = LexerCheck(Code.OVERLAPPING_TOKENS, Stage.CONFLICTS, check)
