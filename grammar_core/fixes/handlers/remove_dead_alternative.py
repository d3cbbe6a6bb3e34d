"""Removes an alternative that is never chosen. The language and all trees stay.

```antlr
grammar G;
label : 'case' (value | NAME) ':' ;
value : NAME | NUMBER ;
NAME : [a-z]+ ;
NUMBER : [0-9]+ ;
```

```antlr
grammar G;
label : 'case' value ':' ;
value : NAME | NUMBER ;
NAME : [a-z]+ ;
NUMBER : [0-9]+ ;
```

A rule that only it used goes with it. The title names the context classes, accessors and labels that go. An alternative
with an action or a predicate is refused, since it may be the one that is meant.

Comments stay where they are. An alternative or a rule that has some is commented out, so that they do not seem to be
about its neighbour.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.diagnostics.causes import HiddenAlternative
from grammar_core.editing.marks import has_code
from grammar_core.editing.nested import change_alternatives
from grammar_core.editing.removed_alternatives import without
from grammar_core.editing.terms import Alternatives, Refused
from grammar_core.fixes.deciding.proposals import answer, quoted
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if (finding := target.diagnostic) and isinstance(finding.cause, HiddenAlternative):
        site = finding.cause.site
        yield answer(finding, f"Remove {quoted(document, site)}", site, partial(_remove, site=site))


def _remove(rewrite: RewriteContext, site: InRule) -> None:
    def remaining(alternatives: Alternatives) -> Alternatives:
        if has_code(alternatives[site.path[-1]]):
            raise Refused("it has code of its own, which may be what is meant")
        return without(rewrite, site.outer(), alternatives, {site.path[-1]})

    change_alternatives(rewrite, site.outer(), remaining)
    rewrite.keeps_trees = True


FIX = Fix(
    "remove-dead-alternative",
    propose,
    rank=152,
    codes=(Code.DEAD_ALTERNATIVE,),
    needs="It needs a `dead-alternative` note.",
)
