"""The LR conflicts that a target stands for."""

from collections.abc import Iterator
from itertools import chain, islice

from grammar_core.analysis.analysis import Verdict
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.checks.conflict_reporting import MOST_PAIRS
from grammar_core.fixes.engine.proposal import Target
from grammar_core.project.document import Document


def conflicts_at(document: Document, target: Target) -> Iterator[tuple[Verdict, Conflict]]:
    """Those on the alternative that its diagnostic underlines; without one, those of its whole rule."""
    for verdict in document.analysis.verdicts:
        cfg, conflicts = verdict.table.cfg, verdict.conflicts
        for production in conflicts.productions:
            if cfg.names[cfg.owner(cfg.heads[production])] != target.name:
                continue
            if target.diagnostic is None or document.source.locate(cfg.site(production)) == target.diagnostic.span:
                pairs = chain(conflicts.shift_reduce(production), conflicts.reduce_reduce(production))
                yield from ((verdict, conflict) for conflict in islice(pairs, MOST_PAIRS))
