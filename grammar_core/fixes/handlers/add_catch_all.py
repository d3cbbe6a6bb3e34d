"""Adds a last rule that matches any one character.

```lex
%%
[a-z]+    return NAME;
```

```lex
%%
[a-z]+    return NAME;
.|\\n    ECHO;
```

In flex its action does what the scanner did before, so that you can put your own there.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if target.diagnostic:
        where = f" in {code(target.name)}" if len(document.analysis.patterns.spec.conditions) > 1 else ""
        yield Proposal(
            f"Add a rule for any other character{where}",
            lambda rewrite: rewrite.edits.extend(rewrite.writer.catch_all(target.name)),
            guard=Guard.ANYTHING,
            cures=Code.UNCOVERED_INPUT,
        )


FIX = Fix("add-catch-all", propose, rank=150, codes=(Code.UNCOVERED_INPUT,))
