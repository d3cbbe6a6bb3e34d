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

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.bits import bits_of
from grammar_core.model.findings import Code, Finding, InLexer, Severity
from grammar_core.text.wording import code


def check(analysis: Analysis) -> Iterator[Finding]:
    spec = analysis.patterns.spec
    if not spec.contextual or not analysis.verdicts:
        return
    table = analysis.verdicts[0].table
    used = {symbol for production in table.cfg.productions for symbol in table.cfg.bodies[production]}
    contexts: set[int] = set()
    for number, rule in enumerate(spec.rules):
        overlaps = {} if rule.is_text or rule.fragment else analysis.contest.overlaps(number)
        for other, example in overlaps.items():
            rival = spec.rules[other]
            if other > number or rival.is_text or rival.priority != rule.priority:
                continue
            contexts = contexts or {table.expected(state) for state in table.states}
            # What is ignored is looked for everywhere.
            symbols = [table.cfg.numbers.get(each.label) for each in (rule, rival) if not each.ignored]
            if not used.issuperset(symbols):
                continue
            both = bits_of(each or 0 for each in symbols)
            if any(expected & both == both for expected in contexts):
                message = (
                    f"{code(rule.label)} and {code(rival.label)} both match {code(example)}, with the same priority."
                )
                related = ((InLexer(other), "The other one"),)
                yield Finding(Code.OVERLAPPING_TOKENS, Severity.WARNING, message, InLexer(number), related, rule.label)
