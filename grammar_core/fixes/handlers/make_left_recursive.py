"""Turns a right-recursive list round.

```yacc
%token STOP DEPOT
%%
route: stops '-' DEPOT ;
stops: STOP | STOP '-' stops ;
```

```yacc
%token STOP DEPOT
%%
route: stops '-' DEPOT ;
stops: STOP | stops '-' STOP ;
```

An LR parser then reads the list in constant space, and need not know whether a separator is the last. A list with
actions is refused: they would run in the opposite order.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.editing.terms import DraftAlternative, Refused, Symbol
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import LR_CONFLICTS, Fix, Proposal, Target
from grammar_core.fixes.turning import turned
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    name = target.name
    sequences = document.sequences_of(name)
    loops = [sequence for sequence in sequences if name in sequence]
    if 0 < len(loops) < len(sequences) and all(len(loop) > 1 and name not in loop[:-1] for loop in loops):
        title = f"Make {code(name)} left-recursive"
        yield Proposal(title, lambda rewrite: _turn(rewrite, name), must_help=bool(target.diagnostic))


def _turn(rewrite: RewriteContext, name: str) -> None:
    alternatives = rewrite[name]
    for alternative in alternatives:
        if alternative.actions:
            raise Refused(f"the actions of {code(name)} would run in the opposite order")
        rewrite.check_no_recovery(name, alternative)
        rewrite.check_movable(name, alternative)
    loops = [alternative for alternative in alternatives if alternative.name_at(-1) == name]
    bases = [alternative for alternative in alternatives if alternative.name_at(-1) != name]
    keeps_value = not rewrite.has_value(name) or all(base.terms for base in bases)
    if keeps_value and (result := turned(name, alternatives)):
        rewrite[name] = result
        return
    if rewrite.has_value(name):
        raise Refused(f"{code(name)} has the value of its first item, which would no longer come first")
    front = rewrite.add_rule(name, "front", nullable=True).name
    rewrite[front] = [*(loop.with_terms(Symbol(front), *loop.terms[:-1]) for loop in loops), DraftAlternative()]
    rewrite[name] = [base.with_terms(Symbol(front), *base.terms) for base in bases]


FIX = Fix(
    "make-left-recursive",
    propose,
    rank=80,
    codes=LR_CONFLICTS,
    needs="It needs a list that ends with itself, and uses itself nowhere else.",
)
