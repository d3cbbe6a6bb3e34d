"""One file for each diagnostic. A check sees only the analysis; its docstring is its page in the manual."""

from collections.abc import Callable, Iterable
from enum import Enum
from weakref import WeakKeyDictionary

from grammar_core.analysis.analysis import Analysis
from grammar_core.checks.grammar import (
    common_prefix,
    cycle,
    duplicate_alternative,
    expect_mismatch,
    failed_example,
    left_recursion,
    limit_reached,
    ll1_conflict,
    never_reduced,
    operator_conflict,
    reduce_reduce,
    shift_reduce,
    undefined_symbol,
    unproductive_rule,
    unreachable_rule,
    unused_token,
    useless_precedence,
)
from grammar_core.checks.lexer import (
    empty_match,
    overlapping_tokens,
    recursive_definition,
    shadowed_token,
    uncovered_input,
    unused_condition,
    unused_definition,
)
from grammar_core.model.findings import Finding


class Stage(Enum):
    """Checks in the order of their cost. An editor shows each stage's findings without waiting for the next."""

    NAMES = 1
    RULES = 2
    CONFLICTS = 3


CHECKS: dict[Stage, list[Callable[[Analysis], Iterable[Finding]]]] = {
    Stage.NAMES: [undefined_symbol.check],
    Stage.RULES: [
        unreachable_rule.check,
        unproductive_rule.check,
        unused_token.check,
        duplicate_alternative.check,
        cycle.check,
        left_recursion.check,
        common_prefix.check,
        ll1_conflict.check,
    ],
    Stage.CONFLICTS: [
        shift_reduce.check,
        reduce_reduce.check,
        never_reduced.check,
        expect_mismatch.check,
        useless_precedence.check,
        operator_conflict.check,
        failed_example.check,
        limit_reached.check,
    ],
}
SCANNER_CHECKS: dict[Stage, list[Callable[[Analysis], Iterable[Finding]]]] = {
    Stage.NAMES: [undefined_symbol.check_patterns],
    Stage.RULES: [
        recursive_definition.check,
        unused_definition.check,
        unused_condition.check,
        empty_match.check,
        shadowed_token.check,
        uncovered_input.check,
    ],
    Stage.CONFLICTS: [overlapping_tokens.check, limit_reached.check_patterns],
}

_found: WeakKeyDictionary[Analysis, dict[Stage, list[Finding]]] = WeakKeyDictionary()


def findings_of(analysis: Analysis, stage: Stage) -> list[Finding]:
    found = _found.setdefault(analysis, {})
    if stage not in found:
        rules, lexer = analysis.grammar.rules, analysis.grammar.lexer
        checks = CHECKS[stage] * bool(rules) + SCANNER_CHECKS[stage] * bool(lexer and not lexer.borrowed)
        found[stage] = [finding for check in checks for finding in _guarded(check, analysis)]
    return found[stage]


def _guarded(check: Callable[[Analysis], Iterable[Finding]], analysis: Analysis) -> list[Finding]:
    """A fault in one check costs only that check."""
    try:
        return list(check(analysis))
    except Exception:
        import logging  # slow to import, and needed only now

        logging.getLogger("gramlens").exception("the check %s failed", check.__module__)
        return []
