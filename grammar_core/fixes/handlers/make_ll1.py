"""Removes left recursion and common prefixes until the grammar is LL(1), or says what remains and why.

```grammar
L → L P | P
P → ( L ) | ( )
```

```grammar
L → P L'
L' → P L' | ε
P → ( P'
P' → L ) | )
```

It also writes out a rule that can be empty where that helps. Some grammars have no LL(1) form, or none that these steps
reach: a dangling `else` is one.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import takewhile

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.wording import code, listed
from grammar_core.checks.grammar.ll1_conflict import own_conflicts
from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import LL_CONFLICTS, Fix, Proposal, Target
from grammar_core.fixes.handlers.inline_rule import inline
from grammar_core.fixes.handlers.left_factor import factor
from grammar_core.fixes.own_parser import keep_building
from grammar_core.fixes.paull import recursive_group, remove
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if target.diagnostic or (not target.name and _is_needed(document)):
        yield Proposal("Make the grammar LL(1)", _make_ll1, must_help=bool(target.diagnostic))


def _is_needed(document: Document) -> bool:
    return bool(document.analysis.ll1.contested) or any(True for _ in document.analysis.left_recursion)


def _make_ll1(rewrite: RewriteContext) -> str | None:
    refusals: dict[str, Refused] = {}
    while not rewrite.analyses.is_spent and (names := _next_recursion(rewrite, refusals)):
        if refusal := rewrite.attempt(partial(remove, names=names)):
            refusals.update(dict.fromkeys(names, refusal))
    for name in _contested(rewrite):
        if name in rewrite and name not in refusals and (refusal := rewrite.attempt(partial(factor, name=name))):
            refusals[name] = refusal
    for name in _contested(rewrite):
        with suppress(Refused):
            _write_out_and_factor(rewrite, name)
    remains = _remains(rewrite, refusals)
    if not rewrite.changed and remains:
        raise Refused(remains)
    keep_building(rewrite, may_add_conflicts=False)
    rewrite.finished = not remains
    return remains and f"Not LL(1) yet: {remains}."


def _next_recursion(rewrite: RewriteContext, refusals: dict[str, Refused]) -> list[str]:
    analysis = rewrite.analysis()
    cfg = analysis.sets.cfg
    for symbol in analysis.left_recursion:
        if symbol in cfg.written and cfg.names[symbol] not in refusals:
            return recursive_group(analysis, symbol)
    return []


def _contested(rewrite: RewriteContext) -> Iterator[str]:
    """The rules that have a conflict now, for as long as the limit allows another move."""
    analysis = rewrite.analysis()
    cfg = analysis.sets.cfg
    names = dict.fromkeys(cfg.names[cfg.owner(symbol)] for symbol in analysis.ll1.contested)
    return takewhile(lambda _: not rewrite.analyses.is_spent, names)


def _write_out_and_factor(rewrite: RewriteContext, name: str) -> None:
    """A FIRST/FOLLOW conflict becomes a common prefix of the rules that use `name`, once it is written out there."""
    if name in rewrite:
        attempt = rewrite.copy()
        users = inline(attempt, name)
        attempt.note_step(f"Write {code(name)} out wherever it is used.", *users)
        for user in users:
            factor(attempt, user)
        after = attempt.analysis()
        is_recursive = len([*after.left_recursion]) > len([*rewrite.analysis().left_recursion])
        if after.ll1.conflict_count < rewrite.analysis().ll1.conflict_count and not is_recursive:
            rewrite.adopt(attempt)


def _remains(rewrite: RewriteContext, refusals: dict[str, Refused]) -> str | None:
    analysis = rewrite.analysis()
    cfg = analysis.sets.cfg
    if rewrite.analyses.is_spent and analysis.ll1.contested:
        return str(LimitExceeded("the grammar is too large to finish in one go", "rewrite_steps"))
    reasons = [f"{code(name)} stays as it is, because {refusal}" for name, refusal in refusals.items()]
    for conflict in own_conflicts(analysis):
        rule = code(cfg.names[cfg.owner(cfg.heads[conflict.later])])
        tokens = listed(cfg.spell_set(conflict.tokens), "or")
        if all(analysis.sets.nullable.issuperset(cfg.bodies[production]) for production in conflict[:2]):
            reasons.append(f"two alternatives of {rule} can both be empty")
        elif conflict.through_follow:
            reasons.append(f"{tokens} can both continue {rule} and follow it, as a dangling `else` does")
        else:
            reasons.append(f"{tokens} begins two alternatives of {rule}, however far they are written out")
    if not reasons and analysis.ll1.contested:
        reasons.append("some alternatives match the same input")
    reasons = list(dict.fromkeys(reasons))
    more = f"; and {len(reasons) - 3} more" if len(reasons) > 3 else ""
    return "; ".join(reasons[:3]) + more or None


FIX = Fix("make-ll1", propose, rank=60, codes=LL_CONFLICTS, whole_file=True)
