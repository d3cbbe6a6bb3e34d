"""Moves an alternative above the one that takes its input, so that it wins.

```antlr
grammar G;
statement : value ';'           # Plain
          | NAME '(' ')' ';'    # Call
          ;
value : NAME | NAME '(' ')' ;
NAME : [a-z]+ ;
```

```antlr
grammar G;
statement : NAME '(' ')' ';'    # Call
          | value ';'           # Plain
          ;
value : NAME | NAME '(' ')' ;
NAME : [a-z]+ ;
```

The title gives a phrase that gets another tree, and says if an operator then binds tighter. The two alternatives still
overlap, so a `dead-alternative` note becomes an `ambiguity`. It is refused if the other one would then be dead.

It is offered on an `ambiguity` between two alternatives too. Either of those may be the one that should win, so there
`--apply` takes it only with `--choice`.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.editing.nested import change_alternatives
from grammar_core.editing.terms import Alternatives
from grammar_core.fixes.deciding.measuring import Aim
from grammar_core.fixes.deciding.proposals import answer, quoted, rivals_in
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Grammar
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if (finding := target.diagnostic) and (rivals := rivals_in(finding)):
        winner, loser = rivals
        if winner < loser:
            title = f"Move {quoted(document, loser)} above {quoted(document, winner)}"
            proposal = answer(finding, title, loser, partial(_move, winner=winner, loser=loser), Aim.REORDER)
            yield proposal._replace(only_if_chosen=target.has(Code.AMBIGUITY))


def _move(rewrite: RewriteContext, winner: InRule, loser: InRule) -> None:
    def moved(alternatives: Alternatives) -> Alternatives:
        alternatives.insert(winner.path[-1], alternatives.pop(loser.path[-1]))
        return alternatives

    change_alternatives(rewrite, loser.outer(), moved)
    if _changes_precedence(rewrite.source.grammar, winner, loser):
        rewrite.caution = "changes precedence"


def _changes_precedence(grammar: Grammar, winner: InRule, loser: InRule) -> bool:
    """Precedence decides between an alternative that ends with an operand and one that begins with it."""
    name, alternatives, *_ = grammar.rules[loser.rule]
    if not grammar.conventions.order_is_precedence or len(loser.path) > 1:
        return False
    *passed, moved = (alternative.terms for alternative in alternatives[winner.path[0] : loser.path[0] + 1])
    return any((name,) == moved[-1:] == other[:1] or (name,) == moved[:1] == other[-1:] for other in passed)


FIX = Fix(
    "move-alternative-up",
    propose,
    rank=157,
    codes=(Code.DEAD_ALTERNATIVE, Code.AMBIGUITY),
    needs="It needs a `dead-alternative` note. For an `ambiguity`, pick one of its offers with --choice.",
)
