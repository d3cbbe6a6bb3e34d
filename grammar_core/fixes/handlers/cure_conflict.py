"""Rewrites the rules so that a group of conflicts is gone, and the grammar has the same sentences.

```yacc
%token WORD NUM COLD
%%
line: chilled WORD ':' WORD { stock($2, $4, $1); }
    | WORD '=' NUM { recount($1, $3); }
    ;
chilled: %empty { $$ = 0; } | COLD { $$ = 1; } ;
```

```yacc
%token WORD NUM COLD
%%
line: WORD ':' WORD { YYSTYPE chilled_value = 0; stock($1, $3, chilled_value); }
    | chilled WORD ':' WORD { stock($2, $4, $1); }
    | WORD '=' NUM { recount($1, $3); }
    ;
chilled: COLD { $$ = 1; } ;
```

It searches for the smallest edit of up to three steps that adds no conflict, and never declares a precedence.
[Curing a conflict](cures.md) lists the steps, and says what happens to the actions.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.analysis.analysis import Verdict
from grammar_core.base.derived import derived
from grammar_core.base.wording import code
from grammar_core.checks.conflict_groups import ConflictGroup, groups_of
from grammar_core.checks.conflict_shapes import Shape
from grammar_core.editing.terms import Refused
from grammar_core.fixes.cures.review import Cure
from grammar_core.fixes.cures.search import search
from grammar_core.fixes.cures.ways_out import way_out
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import LR_CONFLICTS, Fix, Guard, Proposal, Target
from grammar_core.project.document import Document

_FOR_PRECEDENCE = (Shape.OPERATOR, Shape.OPERATOR_IN_RULE)
"""A rewrite would only spell out what a declaration says in a line."""
_LONGEST_SENTENCE = 50
_FEWEST_TRIALS, _MOST_TRIALS = 6, 40
_LEAST_COST_OF_A_TRIAL = 6000
"""In alternatives. With its moves and proofs, a trial takes about this long even in a small grammar."""


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    pair = target.diagnostic and target.diagnostic.conflict
    if not pair or not pair.method.is_lr:
        return
    verdict = document.analysis.lr(pair.method)
    group, cfg = groups_of(verdict).of(verdict.conflicts.between(*pair[1:])), verdict.table.cfg
    if group.shape in _FOR_PRECEDENCE:
        return
    place = (pair.method, cfg.spell_production(group.productions[0]), group.count, *cfg.spell_set(group.tokens)[:3])
    blamed = cfg.names[cfg.owner(cfg.heads[group.diagnosis.blamed])]
    title = f"Cure the conflict in {code(blamed)} by a rewrite"
    is_dangling = group.shape is Shape.DANGLING_ELSE
    best = Proposal(title, partial(_best, verdict=verdict, group=group), guard=Guard.ANYTHING, place=place)
    yield best._replace(must_help=is_dangling, is_roundabout=is_dangling)
    if not is_dangling:
        other = partial(_next_best, verdict=verdict, group=group)
        yield best._replace(build=other, must_help=True, place=(place,), only_if_chosen=True)


@derived
def _cures(document: Document, verdict: Verdict, group: ConflictGroup) -> list[Cure]:
    """The groups of a file share `limits.rewrite_steps`."""
    size = max(len(verdict.table.cfg.heads), _LEAST_COST_OF_A_TRIAL)
    share = document.settings.limits.rewrite_steps // (size * len(groups_of(verdict).all))
    return search(document, verdict, group, min(max(share, _FEWEST_TRIALS), _MOST_TRIALS))


def _best(rewrite: RewriteContext, verdict: Verdict, group: ConflictGroup) -> None:
    cures = _cures(rewrite.document, verdict, group)
    if not cures:
        raise Refused(way_out(rewrite.document, verdict, group))
    if cures[0].obstacle:
        raise Refused(cures[0].obstacle)
    _make(rewrite, cures[0])


def _next_best(rewrite: RewriteContext, verdict: Verdict, group: ConflictGroup) -> None:
    """A cure that leaves an action to the author is offered only here, so that it is never applied unseen."""
    cures = _cures(rewrite.document, verdict, group)
    if cures and not cures[0].obstacle:
        cures = cures[1:]
    if not cures:
        raise Refused("there is no other cure")
    _make(rewrite, cures[0])


def _make(rewrite: RewriteContext, cure: Cure) -> None:
    rewrite.adopt(cure.draft)
    first, *others = cure.moves
    rewrite.title = ", then ".join([first, *(move[0].lower() + move[1:] for move in others)])
    rewrite.caution = cure.caution
    if cure.won:
        is_short = len(cure.won.spelled) <= _LONGEST_SENTENCE
        rewrite.benefit = f"accepts {cure.won.spelled}" if is_short else "accepts the lost sentence"


FIX = Fix(
    "cure-conflict",
    propose,
    rank=65,
    codes=LR_CONFLICTS,
    on_request=True,
    needs="It needs an LR conflict that is not a matter of precedence.",
)
