"""Gives the gaps of a coverage report their examples."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from grammar_core.checks.witnesses.lead_ins import ScannerWitnesses
from grammar_core.coverage.measuring import measure
from grammar_core.coverage.report import CoverageEntry, GapExample, with_starts
from grammar_core.coverage.unreachable import unreachable_parts
from grammar_core.generation.gaps import gap_examples
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample
from grammar_core.project.token_texts import spelled, tokens_for_rule


def examples_for(
    document: Document, gaps: Sequence[CoverageEntry], starts: Iterable[str] = ()
) -> Iterator[CoverageEntry]:
    """Each gap in turn, with an example or a reason. `starts` are as for `empty_report`.

    A gap in a template gets the shortest example of any instance.
    """
    if not document.grammar.rules:
        yield from (_of_lone_scanner(document, gap) for gap in gaps)
        return
    version = with_starts(document, starts)
    unreachable = unreachable_parts(version)
    sought = [[part for part in gap.parts if part not in unreachable] or gap.parts for gap in gaps]
    results = gap_examples(version, [part for parts in sought for part in parts])
    for gap, parts in zip(gaps, sought, strict=True):
        own = list(islice(results, len(parts)))
        if found := min((result.input for result in own if result.input), key=lambda it: it.size, default=None):
            start = "" if found.start in document.grammar.starts else found.start
            yield gap._replace(example=GapExample(found.text, start, found.is_text))
        else:
            yield gap._replace(reason=own[0].reason)
    next(results, None)  # lets the search end, and with it any child process


def _of_lone_scanner(scanner: Document, gap: CoverageEntry) -> CoverageEntry:
    (part,) = gap.parts
    for text in _texts_for(scanner, part.site.rule):
        if isinstance(text, str) and part in measure(scanner, Sample("", text)).used:
            return gap._replace(example=GapExample(text))
    return gap._replace(reason="No text was found on which it wins.")


def _texts_for(scanner: Document, rule: int) -> Iterator[object]:
    """With no rules, no sentence leads to another start condition, but a lead-in does."""
    if rule in scanner.analysis.patterns.usable:
        yield ScannerWitnesses(scanner).text_for(rule)
    yield spelled(scanner, tokens_for_rule(scanner, rule)[:1], rule=rule)
    ends = {condition for condition, its_rule in scanner.actions.at_end.items() if its_rule == rule}
    yield from (it.text for it in (ScannerWitnesses(scanner).lead_ins() if ends else ()) if it.stack[-1] in ends)
