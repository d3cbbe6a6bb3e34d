"""Gives the gaps of a coverage report their examples."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from grammar_core.coverage.report import CoverageEntry, GapExample, with_starts
from grammar_core.coverage.unreachable import unreachable_parts
from grammar_core.generation.gaps import gap_examples
from grammar_core.project.document import Document


def examples_for(
    document: Document, gaps: Sequence[CoverageEntry], starts: Iterable[str] = ()
) -> Iterator[CoverageEntry]:
    """Each gap in turn, with an example or a reason. `starts` are as for `empty_report`.

    A gap in a template gets the shortest example of any instance.
    """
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
