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
from itertools import product

from grammar_core.base.wording import code
from grammar_core.editing.parts import Choice, Refused, Symbol
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import LR_CONFLICTS, Fix, Proposal, Target
from grammar_core.fixes.written_rules import rows_of
from grammar_core.model.grammar import Term
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    name = target.name
    rows = rows_of(document, name)
    loops = [row for row in rows if name in row]
    is_list = 0 < len(loops) < len(rows) and all(len(row) > 1 and name not in row[:-1] for row in loops)
    if is_list:
        title = f"Make {code(name)} left-recursive"
        yield Proposal(title, lambda rewrite: _turn(rewrite, name), must_help=bool(target.diagnostic))


def _turn(rewrite: RewriteContext, name: str) -> None:
    choices = rewrite[name]
    for choice in choices:
        if choice.actions:
            raise Refused(f"the actions of {code(name)} would run in the opposite order")
        rewrite.check_no_recovery(name, choice)
        rewrite.check_movable(name, choice)
    loops = [choice for choice in choices if choice.name_at(-1) == name]
    bases = [choice for choice in choices if choice.name_at(-1) != name]
    items = {base.alternative.terms for base in bases}
    rows = {loop.alternative.terms[:-1] for loop in loops}
    # As a rule the list is `item (separator item)*`, and each loop is an item and a separator.
    separators = {row[len(item) :] for row in rows for item in items if row[: len(item)] == item}
    separators = {separator for separator in separators if all(item + separator in rows for item in items)}
    keeps_value = not rewrite.has_value(name) or () not in items
    if rows == {item + separator for item, separator in product(items, separators)} and keeps_value:
        rewrite[name] = [_turned(choice, items, separators) if choice in loops else choice for choice in choices]
        return
    if rewrite.has_value(name):
        raise Refused(f"{code(name)} has the value of its first item, which would no longer come first")
    front = rewrite.add_rule(name, "front", nullable=True).name
    rewrite[front] = [*(loop.with_parts(Symbol(front), *loop.parts[:-1]) for loop in loops), Choice(())]
    rewrite[name] = [base.with_parts(Symbol(front), *base.parts) for base in bases]


def _turned(loop: Choice, items: set[tuple[Term, ...]], separators: set[tuple[Term, ...]]) -> Choice:
    row = loop.alternative.terms[:-1]
    length = next(length for length in range(len(row) + 1) if row[:length] in items and row[length:] in separators)
    return loop.with_parts(loop.parts[-1], *loop.parts[length:-1], *loop.parts[:length])


FIX = Fix("make-left-recursive", propose, rank=80, codes=LR_CONFLICTS)
