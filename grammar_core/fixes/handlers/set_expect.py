"""Accepts the conflicts that the grammar now has, by setting `%expect` to their number.

```yacc
%token IF COND ELSE ACT
%%
stmt: ACT | IF COND stmt | IF COND stmt ELSE stmt ;
```

```yacc
%token IF COND ELSE ACT
%expect 1
%%
stmt: ACT | IF COND stmt | IF COND stmt ELSE stmt ;
```

Reduce/reduce conflicts can be accepted only in a GLR parser.
"""

from collections.abc import Iterator

from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.expectation import actual_expectation
from grammar_core.fixes.engine.proposal import LR_CONFLICTS, Fix, Guard, Proposal, Target
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Expectation
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    grammar = document.grammar
    is_loud = target.diagnostic and target.diagnostic.severity is not Severity.HINT
    if is_loud and grammar.conventions.declares_expected_conflicts:
        counts = actual_expectation(document)
        if counts and counts != grammar.expected:
            stated = zip(("%expect", "%expect-rr"), counts, strict=True)
            words = " and ".join(f"`{name} {count}`" for name, count in stated if count is not None)
            if all((new or 0) <= (old or 0) for new, old in zip(counts, grammar.expected, strict=True)):
                title, caution = f"Lower the count to {words}", ""
            else:
                title, caution = f"Accept the conflicts with {words}", "hides them"
            yield Proposal(title, lambda rewrite: _set(rewrite, counts), caution, Guard.ANYTHING)


def _set(rewrite: RewriteContext, counts: Expectation) -> None:
    verdicts = rewrite.document.analysis.verdicts
    if counts.reduce_reduce is None and any(verdict.table.reduce_reduce for verdict in verdicts):
        raise Refused("the grammar has reduce/reduce conflicts, which only a GLR parser can accept")
    rewrite.edits += rewrite.writer.expect(counts)


FIX = Fix(
    "set-expect",
    propose,
    rank=170,
    codes=(Code.EXPECT_MISMATCH, *LR_CONFLICTS),
    needs="It needs a notation that has `%expect`, and conflicts of another number than is expected.",
)
