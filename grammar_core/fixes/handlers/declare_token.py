"""Declares an undefined name as a token.

```yacc
%token NUM
%%
sum: NUM | sum PLUS NUM ;
```

```yacc
%token NUM
%token PLUS
%%
sum: NUM | sum PLUS NUM ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    name = target.name
    is_in_rules = name in document.analysis.sets.cfg.numbers and name not in document.grammar.starts
    if target.diagnostic and is_in_rules and not name.startswith("<"):
        title = f"Declare the token {code(name)}"
        yield Proposal(
            title, lambda rewrite: rewrite.edits.extend(rewrite.writer.declare_token(name)), guard=Guard.ANYTHING
        )


FIX = Fix("declare-token", propose, rank=20, codes=(Code.UNDEFINED_SYMBOL,))
