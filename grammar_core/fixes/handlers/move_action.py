"""Moves a mid-rule action on, just far enough for the parser to have seen the token that decides whether it runs.

```yacc
%token TEA CAKE
%%
tray: { heat(); } '[' TEA ']'
    | { cool(); } '[' CAKE ']' ;
```

```yacc
%token TEA CAKE
%%
tray: '[' { heat(); } TEA ']'
    | '[' { cool(); } CAKE ']' ;
```

The code then runs later, after more input has been read. That matters if it steers the scanner, or if the symbols that
it passes have actions of their own, so this fix is never the preferred one.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code, counted
from grammar_core.editing.terms import Action, DraftAlternative
from grammar_core.fixes.carried_actions import check_unpinned, closed, with_own_value
from grammar_core.fixes.conflicts import conflicts_at
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import LR_CONFLICTS, Fix, Proposal, Target
from grammar_core.project.document import Document

_Places = set[tuple[int, int, int]]
"""Mid-rule actions, each as the indexes of its written rule, its alternative and its term."""


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    rules: dict[str, _Places] = {}
    for verdict, conflict in conflicts_at(document, target):
        cfg = verdict.table.cfg
        for production in (conflict.reduced, conflict.rival):
            if cfg.heads[production] in cfg.mid_rules:
                rule, (index, place) = cfg.origins[production]
                rules.setdefault(document.grammar.rules[rule].name, set()).add((rule, index, place))
    if rules:
        actions = counted(sum(map(len, rules.values())), "mid-rule action").removeprefix("1 ")
        title = f"Move the {actions} of {code(next(iter(rules)))} past the deciding token"
        yield Proposal(title, lambda rewrite: _move(rewrite, rules), "the code runs later", must_help=True)


def _move(rewrite: RewriteContext, rules: dict[str, _Places]) -> None:
    """Makes the shortest move that leaves the fewest conflicts."""
    document = rewrite.document
    best: tuple[int, RewriteContext] | None = None
    written = document.grammar.rules
    rests = (written[rule].alternatives[index].terms[at + 1 :] for rule, index, at in chain(*rules.values()))
    for distance in range(1, max(1, *map(len, rests)) + 1):
        attempt = rewrite.copy()
        for name, places in rules.items():
            attempt[name] = [_moved(attempt, name, alternative, places, distance) for alternative in attempt[name]]
        left = _conflicts(Analysis(attempt.grammar(), document.methods, document.settings.limits, document.analysis))
        if best and left >= best[0] and best[0] < _conflicts(document.analysis):
            break
        if best is None or left < best[0]:
            best = (left, attempt)
    assert best
    rewrite.adopt(best[1])


def _conflicts(analysis: Analysis) -> int:
    return sum(verdict.table.shift_reduce + verdict.table.reduce_reduce for verdict in analysis.verdicts)


def _moved(
    rewrite: RewriteContext, name: str, alternative: DraftAlternative, places: _Places, distance: int
) -> DraftAlternative:
    for place in sorted((place for *slot, place in places if tuple(slot) == alternative.slot), reverse=True):
        action, *after = alternative.terms[place:]
        assert isinstance(action, Action)
        check_unpinned(name, action)
        rewrite.check_movable(name, alternative)
        passed = next((index for index, term in enumerate(after[:distance]) if isinstance(term, Action)), distance)
        alternative = with_own_value(rewrite, name, alternative) if place == 0 and action.type else alternative
        moved = [*after[:passed], replace(action, gap=after[0].gap if after else action.gap), *after[passed:]]
        moved[0] = replace(moved[0], gap=action.gap)
        alternative = closed(rewrite, name, alternative.with_terms(*alternative.terms[:place], *moved))
    return alternative


FIX = Fix(
    "move-action",
    propose,
    rank=130,
    codes=LR_CONFLICTS,
    needs="It needs a mid-rule action that is in a conflict.",
)
