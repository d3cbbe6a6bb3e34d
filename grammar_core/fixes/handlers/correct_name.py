"""Replaces an undefined name by the known one that it most resembles.

```yacc
%token NUMBER
%%
sum: NUMBER | sum '+' NUMBR ;
```

```yacc
%token NUMBER
%%
sum: NUMBER | sum '+' NUMBER ;
```
"""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code, guess_in
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.model.findings import Code
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if not target.diagnostic or not target.has(Code.UNDEFINED_SYMBOL, Code.UNDECLARED_TOKEN):
        return
    if guess := guess_in(target.diagnostic.message):
        edit = Edit(*target.diagnostic.span, guess)
        title = f"Change {code(target.name)} to {code(guess)}"
        yield Proposal(
            title, lambda rewrite: rewrite.edits.append(edit), guard=Guard.ANYTHING, place=edit, respells=True
        )


FIX = Fix("correct-name", propose, rank=10)
