"""The number of conflicts is not the one that `%expect` or `%expect-rr` gives. Bison refuses the file.

```yacc
%expect 1
^^^^^^^^^ expect-mismatch
%token NUM
%%
sum: NUM | sum '+' NUM ;
```

Where only one of the two is given, the other kind must not occur. `%expect-rr` counts only in a GLR parser. Where there
are too many conflicts, the fixes for the cause that best accounts for the surplus are offered too. If a missing
precedence accounts for the surplus exactly, the other shift/reduce conflicts stay hints.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.base.wording import counted
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.checks.grammar.undefined_symbol import known_names, undefined_uses
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Expectation
from grammar_core.model.sites import Declared, Declares, Site

_KINDS = ("shift/reduce conflict", "reduce/reduce conflict")


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    grammar = analysis.grammar
    if grammar.expected.reduce_reduce is not None and not grammar.generalised:
        message = "`%expect-rr` has no effect without `%glr-parser`."
        yield Diagnostic(Code.EXPECT_MISMATCH, Severity.WARNING, message, Declared(Declares.EXPECT_RR))
    for verdict in analysis.verdicts:
        # The counts are promised for the file's own method, and a misspelt name changes them.
        if verdict.method in grammar.methods:
            mismatches = list(_mismatches(analysis, verdict))
            if mismatches and not any(undefined_uses(grammar, known_names(grammar))):
                yield from mismatches


def is_expected(analysis: Analysis, verdict: Verdict, shifts: bool) -> bool:
    wanted = _wanted(analysis, analysis.grammar.expected)
    kind = 0 if shifts else 1
    return bool(wanted) and wanted[kind] == _totals(verdict)[kind]


def _wanted(analysis: Analysis, expected: Expectation) -> tuple[int, ...]:
    counts = (expected.shift_reduce, expected.reduce_reduce if analysis.grammar.generalised else None)
    return () if counts == (None, None) else tuple(count or 0 for count in counts)


def _totals(verdict: Verdict) -> tuple[int, int]:
    return verdict.table.shift_reduce, verdict.table.reduce_reduce


def _mismatches(analysis: Analysis, verdict: Verdict) -> Iterator[Diagnostic[Site]]:
    expected, cfg = analysis.grammar.expected, verdict.table.cfg
    has_rr = expected.reduce_reduce is not None and analysis.grammar.generalised
    sites = (
        Declared(Declares.EXPECT_RR if expected.shift_reduce is None else Declares.EXPECT),
        Declared(Declares.EXPECT_RR if has_rr else Declares.EXPECT),
    )
    yield from _compared("The grammar", _wanted(analysis, expected), _totals(verdict), sites)
    for production, own in cfg.expected.items():
        if production in cfg.alternatives[cfg.heads[production]]:
            site = cfg.site(production)
            yield from _compared("This alternative", _wanted(analysis, own), _share(verdict, production), (site, site))


def _compared(
    who: str, wanted: tuple[int, ...], found: tuple[int, int], sites: tuple[Site, Site]
) -> Iterator[Diagnostic[Site]]:
    for kind, promised, actual, site in zip(_KINDS, wanted, found, sites, strict=False):
        if promised != actual:
            message = f"{who} has {counted(actual, kind)}, but expects {promised:,}."
            yield Diagnostic(Code.EXPECT_MISMATCH, Severity.ERROR, message, site)


def _share(verdict: Verdict, production: int) -> tuple[int, int]:
    """The conflicts that one production is in."""
    with_shifts = with_reductions = 0
    for state in verdict.table.conflicted:
        actions = verdict.table.decisions[state]
        tokens = actions.reductions.get(production, 0)
        with_shifts += (tokens & actions.shifts).bit_count()
        others = (theirs for other, theirs in actions.reductions.items() if other != production)
        with_reductions += sum((tokens & theirs).bit_count() for theirs in others)
    return with_shifts, with_reductions


CHECK = GrammarCheck(Code.EXPECT_MISMATCH, Stage.CONFLICTS, check)
