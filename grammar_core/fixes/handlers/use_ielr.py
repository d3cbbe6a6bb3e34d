"""Asks Bison for an IELR(1) parser, where a conflict comes only from the way LALR(1) merges states.

```yacc
%token BUY SELL NUM KG EUR
%%
deal: BUY weight KG | BUY price EUR | SELL weight EUR | SELL price KG ;
weight: NUM ;
price: NUM ;
```

```yacc
%token BUY SELL NUM KG EUR
%define lr.type ielr
%%
deal: BUY weight KG | BUY price EUR | SELL weight EUR | SELL price KG ;
weight: NUM ;
price: NUM ;
```

The parser is about as small, and does exactly what a canonical LR(1) parser would.
"""

from collections.abc import Iterator

from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.precedence_guard import ACCEPTS_MORE
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.model.method import Method
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    # Merging states never makes a shift/reduce conflict.
    is_lalr = document.methods == document.grammar.methods == (Method.LALR,)
    if target.diagnostic and is_lalr and document.grammar.conventions.declares_method:
        yield Proposal("Use IELR(1)", _use, ACCEPTS_MORE, Guard.ANYTHING, must_help=True)


def _use(rewrite: RewriteContext) -> None:
    rewrite.edits += rewrite.writer.use_method(Method.IELR)


FIX = Fix(
    "use-ielr",
    propose,
    rank=70,
    codes=(Code.REDUCE_REDUCE,),
    needs="It needs a reduce/reduce conflict in an LALR(1) grammar whose generator can also build IELR(1).",
)
