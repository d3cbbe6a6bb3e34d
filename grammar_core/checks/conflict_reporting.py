"""What the two kinds of LR conflict share: one finding for each pair of items, and a bound on the crowd."""

from collections.abc import Callable, Iterator
from itertools import islice

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.base.wording import code, joined, listed
from grammar_core.checks.grammar.expect_mismatch import is_expected
from grammar_core.model.findings import Code, ConflictId, Finding, Severity

MOST_PAIRS = 20
"""On one alternative. Past this, more squiggles in one place tell nothing, and one more finding stands for the rest."""
MOST_IN_FILE = 2000
"""Past this, each further alternative gets only that one finding."""


def conflict_findings(
    analysis: Analysis, shifts: bool, describe: Callable[[Verdict, Conflict], str]
) -> Iterator[Finding]:
    wanted = Code.SHIFT_REDUCE if shifts else Code.REDUCE_REDUCE
    for verdict in analysis.verdicts:
        conflicts, cfg = verdict.conflicts, verdict.table.cfg
        kind = f"a {wanted.replace('-', '/')} conflict in {verdict.method.label}"
        expected = is_expected(analysis, verdict, shifts)
        severity = Severity.HINT if expected else Severity.WARNING
        if (
            analysis.grammar.conventions.refuses_reduce_reduce
            and verdict.method in analysis.grammar.advised
            and not shifts
        ):
            severity = Severity.ERROR
        ending = f": {kind}, which `%expect` accepts." if expected else f": {kind}."
        told: set[object] = set()
        for production in conflicts.productions:
            pairs = conflicts.shift_reduce(production) if shifts else conflicts.reduce_reduce(production)
            site, name = cfg.site(production), cfg.names[cfg.owner(cfg.heads[production])]
            for conflict in islice(pairs, MOST_PAIRS if len(told) < MOST_IN_FILE else 1):
                # Options written out for LR give one alternative many productions.
                key = (site, cfg.site(conflict.rival), conflict.tokens, cfg.has_groups or conflict.dot)
                if key not in told:
                    told.add(key)
                    rival = f"Competes with {cfg.spell_production(conflict.rival, conflict.dot)}"
                    related = ((cfg.site(conflict.rival), rival),)
                    message = describe(verdict, conflict) + ending
                    pair = ConflictId(verdict.method, production, conflict.rival, conflict.dot)
                    yield Finding(wanted, severity, message, site, related, name, _states(verdict, conflict), pair)
            if next(pairs, None):
                tokens = listed(cfg.spell_set(conflicts.tokens(production, shifts)))
                message = f"Still more alternatives compete with this one. In all it is contested on {tokens}"
                yield Finding(wanted, severity, message + ending, site, (), name)


def situation(cfg: Cfg, conflict: Conflict) -> str:
    body, tokens = cfg.bodies[conflict.reduced], listed(cfg.spell_set(conflict.tokens), "or")
    return f"After {code(cfg.spell(body))}, with {tokens} next" if body else f"With {tokens} next"


def finishing(cfg: Cfg, production: int) -> str:
    head = cfg.heads[production]
    if head in cfg.mid_rules:
        return "run this mid-rule action"
    return f"{'finish this' if cfg.bodies[production] else 'take an empty'} {code(cfg.names[head])}"


def _states(verdict: Verdict, conflict: Conflict) -> str:
    numbers = [str(verdict.table.numbers[state]) for state in islice(conflict.states, 4)]
    return f"state{'s' * (len(numbers) > 1)} {joined([*numbers[:3], 'more'] if len(numbers) > 3 else numbers)}"
