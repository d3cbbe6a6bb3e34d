"""Makes the text what it looks like: a blank for each no-break or wide space, and nothing for what has no width.

```yacc
%%
sum:\u00a0'x'\u3000'+' ;
```

```yacc
%%
sum: 'x' '+' ;
```

One offer mends all that the generator refuses, and another all that it takes for a part of a name or a pattern.
Comments, strings and code stay as they are.
"""

from collections.abc import Iterator

from grammar_core.base.invisible import name_of
from grammar_core.dialects.invisible_characters import KEPT, REFUSED, replacements
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target, respelling
from grammar_core.model.codes import Code
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    own = target.diagnostic
    if own is None or own.group not in (REFUSED, KEPT):
        return
    problems = document.reporter.as_configured(document.source.problems)
    alike = [problem for problem in problems if problem.group == own.group]
    if not alike:
        return
    edits = replacements(document.text, alike)
    title = f"Replace the invisible characters in all {len(edits):,} places"
    if len(edits) == 1:
        title = f"{'Replace' if edits[0].text else 'Remove'} the {name_of(document.text[edits[0].start])}"
    caution = "changes a name or a pattern" if own.group == KEPT else ""
    # Mending one may bring other syntax errors to light, so only those with this one's cause are counted.
    yield respelling(title, edits, own.code)._replace(caution=caution, place=own.group, cured_cause=own.cause)


FIX = Fix("replace-invisible", propose, rank=0, codes=(Code.INVISIBLE_CHARACTER, Code.SYNTAX_ERROR), mends_syntax=True)
