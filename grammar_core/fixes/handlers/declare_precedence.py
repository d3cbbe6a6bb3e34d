"""Settles shift/reduce conflicts by declaring precedence. Each offer shows a parse that it picks.

```yacc
%token NUM TYPE
%left '<'
%left '*'
%%
e: NUM | e '<' e | e '+' e | e '-' e | e '*' e | '(' TYPE ')' e ;
```

```yacc
%token NUM TYPE
%left '<'
%left '+' '-'
%left '*'
%right CAST_PREC
%%
e: NUM | e '<' e | e '+' e | e '-' e | e '*' e | '(' TYPE ')' e %prec CAST_PREC ;
```

One offer settles all the conflicts that have one cause: which tokens share a level, where the level goes, and which
alternatives need a `%prec`. It changes no choice that precedence already makes. It goes by:

- the usual order of operators, known by spelling, alias or name (`'+'`, `"<<"`, `T_OR`);
- an alternative's shape: prefix operators and casts bind tightly, assignments and `else` go to the right;
- the file's own ways: its levels, the order of its alternatives, tokens that are declared on one line, the `%prec` of
  a similar alternative, and a token such as `UMINUS` that nothing uses;
- `gramlens: accepts` and `rejects` comments. An offer that would fail one that now holds is refused.

Where neither side is an operator, the first offer keeps the parse that the parser picks now. Other likely placements
follow it: up to five offers where the evidence is weak, and three where it is strong. More than twelve operators of
which nothing is known are taken to share a level. Only the author knows which parse is meant, so none is preferred.

If the parser would go on rejecting a sentence that the conflict loses, or would reject a new one, the offer shows that
sentence, and comes after the offers that lose none. A `%nonassoc` operator is there to forbid `a < b < c`, so its offer
shows that sentence and keeps its place. `--apply` without `--choice` takes the likeliest placement, and prints what
that loses. A `%prec` names the alternative's own token, a level that is named for such alternatives, or a new name.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.analysis.analysis import Verdict
from grammar_core.base.derived import derived
from grammar_core.checks.conflict_groups import ConflictGroup, groups_of
from grammar_core.fixes.conflicts import conflicts_at
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target, making
from grammar_core.fixes.precedence.associativity import regroupings
from grammar_core.fixes.precedence.solver import Solution, Solver
from grammar_core.fixes.precedence.titles import account_of
from grammar_core.model.codes import Code
from grammar_core.project.document import Document

_settling = partial(Proposal, caution="picks a parse", guard=Guard.SETTLES, must_help=True, picks_side=True)


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if document.grammar.lexer:
        return
    for verdict, group in _groups(document, target):
        solver = _solver(document, verdict)
        for solution in solver.solutions(group):
            build, problem = partial(_declare, solution), solution.problem
            yield _settling(solution.title, build, place=problem, problem=problem, foreseen_gain=solution.settled)
        for title, edit in regroupings(solver.levels, group):
            yield _settling(title, making([edit]), place=edit, problem=edit.start)


@derived
def _solver(document: Document, verdict: Verdict) -> Solver:
    return Solver(verdict, document.source)


def _groups(document: Document, target: Target) -> list[tuple[Verdict, ConflictGroup]]:
    if target.diagnostic and (cause := target.diagnostic.group):
        named = ((verdict, groups_of(verdict).named(cause.name)) for verdict in document.analysis.verdicts)
        return [(verdict, group) for verdict, group in named if group]
    conflicts = conflicts_at(document, target)
    return list(dict.fromkeys((verdict, groups_of(verdict).of(pair)) for verdict, pair in conflicts if pair.shifts))


def _declare(solution: Solution, rewrite: RewriteContext) -> str:
    rewrite.edits += solution.declarations.edits(rewrite.writer)
    return account_of(solution.declarations)


FIX = Fix(
    "declare-precedence",
    propose,
    rank=110,
    codes=(Code.SHIFT_REDUCE,),
    needs="It needs a shift/reduce conflict that a precedence can settle.",
)
