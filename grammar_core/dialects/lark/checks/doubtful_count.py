"""Lark takes a count below 0, but it repeats nothing. A count over `limits.expansion` is analysed as `*` or `+`.

```lark
start: "a" "b"~-1
              ^^^ doubtful-notation
```
"""

from collections.abc import Iterator

from grammar_core.base.budget import LimitExceeded
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lark.bodies import numbers_in
from grammar_core.model.codes import Code
from grammar_core.syntax.diagnostics import doubt
from grammar_core.syntax.nodes import Kind, Placed


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    limit = file.analysis.limits.expansion
    for base, block in file.source.tree.placed():
        if block.problems or "~" not in block.text:
            continue
        for node in block.node.walk():
            if node.kind is not Kind.NUMBER or not node.name.startswith("~"):
                continue
            counts, span = numbers_in(node), Placed(base, node).span
            if counts[0] < 0 and block.rule:
                yield doubt("Lark takes a count below 0 for 0, so what it repeats is left out.", span)
            elif counts[0] < 0:
                yield doubt("Lark takes a count below 0 for text, which the input must then have in braces.", span)
            elif counts[-1] > limit:
                refusal = LimitExceeded(f"This count is over {limit:,}", "expansion")
                advice = "Only a run by Lark's own parser counts it. All else takes it for any number."
                yield doubt(f"{refusal}.\n{advice}", span)


CHECK = SourceCheck(Code.DOUBTFUL_NOTATION, check)
