"""Which classes a grammar belongs to, with the first reason for each that it does not."""

from itertools import islice
from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis
from grammar_core.checks import common_prefix, left_recursion, ll1_conflict, reduce_reduce, shift_reduce
from grammar_core.checks.operator_conflict import objections
from grammar_core.explaining.explainer import Explainer
from grammar_core.explaining.explanation import Cause
from grammar_core.model.findings import Pair
from grammar_core.model.method import Method

_MOST_SEARCHES = 10


class Membership(NamedTuple):
    method: Method
    holds: bool | None
    """None if a limit was reached."""
    reason: str = ""


class Classification(NamedTuple):
    memberships: list[Membership]
    ambiguous: bool | None
    """None if neither was shown."""
    example: str = ""


def classify(explainer: Explainer) -> Classification:
    analysis = explainer.analysis
    lr = [_lr(analysis, method) for method in (Method.LR0, Method.SLR, Method.LALR, Method.LR1)]
    objection = next(objections(analysis), None)
    operator = Membership(Method.OPERATOR, objection is None, objection.message if objection else "")
    return Classification([_ll1(analysis), *lr, operator], *_ambiguity(explainer))


def _ll1(analysis: Analysis) -> Membership:
    as_ll1 = analysis.judged_by(Method.LL1)
    for module in (left_recursion, common_prefix, ll1_conflict):
        if finding := next(module.check(as_ll1), None):
            return Membership(Method.LL1, False, finding.message)
    twice = bool(analysis.ll1.contested)
    return Membership(Method.LL1, not twice, "A rule has the same alternative twice." * twice)


def _lr(analysis: Analysis, method: Method) -> Membership:
    """IELR(1) has a conflict just where canonical LR(1) has one, and is much smaller."""
    run = Method.IELR if method is Method.LR1 else method
    verdict = analysis.nearest_lr(run)
    if verdict is None or (verdict.method is not run and verdict.table.conflicted):
        return Membership(method, None, f"{analysis.refusals.get(run, 'The grammar has no sentence')}.")
    if conflict := next(iter(verdict.conflicts), None):
        describe = shift_reduce.describe if conflict.shifts else reduce_reduce.describe
        return Membership(method, False, describe(verdict, conflict) + ".")
    return Membership(method, True, "With the declared precedence." * verdict.table.uses_precedence)


def _ambiguity(explainer: Explainer) -> tuple[bool | None, str]:
    verdict = explainer.analysis.nearest_lr(Method.IELR)
    if verdict and not verdict.table.conflicted:
        return False, ""
    for conflict in islice(verdict.conflicts, _MOST_SEARCHES) if verdict else ():
        assert verdict
        explanation = explainer.explain(Pair(verdict.method, conflict.reduced, conflict.rival, conflict.dot))
        if explanation and explanation.cause is Cause.AMBIGUOUS:
            return True, explanation.readings[0].example.replace("• ", "").removesuffix("•").strip()
    return None, ""
