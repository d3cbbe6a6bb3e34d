"""The LR conflicts that a target stands for."""

from collections.abc import Iterator
from itertools import chain, islice

from grammar_core.analysis.analysis import Verdict
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.base.derived import derived
from grammar_core.base.edits import Span
from grammar_core.checks.conflict_reporting import MOST_PAIRS
from grammar_core.fixes.engine.proposal import Target
from grammar_core.project.document import Document


def conflicts_at(document: Document, target: Target) -> Iterator[tuple[Verdict, Conflict]]:
    """The conflicts of the alternative that the diagnostic underlines. Without a diagnostic, those of the rule."""
    span = target.diagnostic.place if target.diagnostic else None
    for verdict, production in _contested(document).get((target.name, span), ()):
        pairs = chain(verdict.conflicts.shift_reduce(production), verdict.conflicts.reduce_reduce(production))
        yield from ((verdict, conflict) for conflict in islice(pairs, MOST_PAIRS))


@derived
def _contested(document: Document) -> dict[tuple[str, Span | None], list[tuple[Verdict, int]]]:
    """The productions in conflict, by their rule and the span of their alternative, and by their rule alone."""
    found: dict[tuple[str, Span | None], list[tuple[Verdict, int]]] = {}
    for verdict in document.analysis.verdicts:
        cfg = verdict.table.cfg
        for production in verdict.conflicts.productions:
            name = cfg.names[cfg.owner(cfg.heads[production])]
            for span in (document.source.locate(cfg.site(production)), None):
                found.setdefault((name, span), []).append((verdict, production))
    return found
