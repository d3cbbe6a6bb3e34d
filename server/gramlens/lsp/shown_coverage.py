"""The coverage that an editor shows. Its gaps move with the text, and can be kept for as long as the rules stay."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import aclosing, suppress
from typing import Any

from lsprotocol import types

from gramlens.live import jobs
from gramlens.live.moving_spans import MovingSpans
from gramlens.live.open_file import OpenFile
from gramlens.live.results import SuiteDone
from gramlens.live.worker import JobFailed
from gramlens.lsp.protocol import failure
from gramlens.lsp.suites import Suite
from gramlens.views.coverage import label, outermost, summary
from gramlens.views.plain import printable, without_markup
from grammar_core.base.edits import Span
from grammar_core.base.lines import Lines, line_end, line_start
from grammar_core.coverage.report import CoverageEntry
from grammar_core.project.document import Document


class ShownCoverage:
    def __init__(
        self, suite: Suite, document: Document, done: SuiteDone, job: jobs.RunTests, has_examples: bool
    ) -> None:
        assert done.report
        self.suite, self.job, self.has_examples = suite, job, has_examples
        self.outdated = ""
        self.takes_tests = bool(document.grammar.rules)
        """A scanner without a grammar has nowhere to keep one."""
        self.renewal: asyncio.Task[None] | None = None
        """The run that follows the keeping of a gap."""
        self._searches: dict[str, asyncio.Task[None]] = {}
        self._document, self._report, self._starts = document, done.report, done.starts
        self.gaps = {gap_id(gap): gap for gap in done.report.gaps}
        paths = dict.fromkeys(entry.path for entry in done.report.entries)
        self._lines = {path: Lines(self._text_then(path)) for path in paths}
        self._places = {
            path if suite.path else "": MovingSpans(
                lines.text, {key: gap.span for key, gap in self.gaps.items() if gap.path == path}
            )
            for path, lines in self._lines.items()
        }
        self._hinted: list[str] = []
        if (last := suite.coverage) and last._starts == self._starts and last.fits(document):
            for key, old in last.gaps.copy().items():
                if gap := self.gaps.get(key):
                    self.gaps[key] = gap._replace(example=old.example, reason=old.reason)

    def _text_then(self, path: str) -> str:
        text = self._document.resolver.seen.get(path) if path != self.suite.path else None
        return text if isinstance(text, str) else self._document.text

    def fits(self, document: Document) -> bool:
        """Whether the parts of the report are those of this document too."""
        pairs = (document, self._document), (document.scanner, self._document.scanner)
        return document.is_whole and all((now and now.grammar) == (then and then.grammar) for now, then in pairs)

    def outer_gaps(self) -> list[CoverageEntry]:
        return outermost(list(self.gaps.values()))

    def places_in(self, file: OpenFile) -> MovingSpans | None:
        """Call it after each edit, so that the gaps between two edits keep their places."""
        places = self._places.get(file.full_path) if file.full_path or file is self.suite.opened else None
        if places:
            places.follow(file.lines.text)
        return places

    async def gaps_at(self, file: OpenFile, span: Span, or_on_line: bool = False) -> list[CoverageEntry]:
        """The outer ones come first. `span` is in the file's present text, which may be newer than the coverage."""
        if not (places := self.places_in(file)):
            return []
        line = Span(line_start(file.lines.text, span.start), line_end(file.lines.text, span.end))

        def touching(span: Span) -> list[CoverageEntry]:
            return [gap for key, at in places.spans().items() if at.touches(span) and (gap := self.gaps.get(key))]

        found = await asyncio.to_thread(touching, span)
        return found if found or not or_on_line else outermost(await asyncio.to_thread(touching, line))

    async def with_examples(
        self, document: Document, gaps: Sequence[CoverageEntry], progress: Callable[[str, int], None] | None = None
    ) -> list[CoverageEntry]:
        """Searches only for those that have had no search."""
        if wanted := tuple(gap for gap in gaps if not gap.example and not gap.reason):
            job, done = jobs.FindGapInputs(wanted, self._starts), 0
            async with aclosing(self.suite.server.worker.run(self.suite.key, document, job)) as found:
                async for gap in found:
                    done += 1
                    self.gaps[gap_id(gap)] = gap
                    if progress:
                        progress("Finding an input for each gap", 100 * done // len(wanted))
        return [self.gaps.get(gap_id(gap), gap) for gap in gaps]

    def search_for(self, document: Document, gaps: Sequence[CoverageEntry]) -> asyncio.Task[None]:
        """A search goes on after its hover, and the next hover there joins it."""

        async def search() -> None:
            with suppress(JobFailed):
                await self.with_examples(document, gaps)

        self._searches = {key: task for key, task in self._searches.items() if not task.done()}
        if (key := gap_id(gaps[-1])) not in self._searches:
            self._searches[key] = self.suite.server.spawn(search())
        return self._searches[key]

    async def present_document(self) -> Document:
        document = await self.suite.read()
        if not await asyncio.to_thread(self.fits, document):
            raise failure("The rules have changed since the coverage was measured. Measure it again.")
        return document

    def as_json(self) -> dict[str, Any]:
        files: dict[str, dict[str, Any]] = {
            path: {"uri": self.suite.uri_of(path), "parts": [], "unreachable": []} for path in self._lines
        }
        outer = set(map(gap_id, self.outer_gaps()))
        for entry in self._report.entries:
            part = {
                "range": self._range(entry),
                "kind": entry.kind.value,
                "rule": entry.rule,
                "label": _plain(label(entry)),
            }
            if entry.obstacle:
                files[entry.path]["unreachable"].append(part | {"reason": _plain(entry.obstacle)})
            else:
                gap = self.gaps.get(key := gap_id(entry))
                about = gap and {
                    "id": key,
                    "isInner": key not in outer,
                    "example": gap.example and gap.example.text,
                    "reason": _plain(gap.reason) or None,
                }
                files[entry.path]["parts"].append(part | {"count": entry.uses, "gap": about})
        return {"summary": summary(self._report), "files": list(files.values())}

    def _range(self, entry: CoverageEntry) -> dict[str, Any]:
        return self.suite.server.plain_range(self._lines[entry.path], entry.span)

    def show_hints(self) -> None:
        """For an editor that has no view of a coverage, each gap is a diagnostic."""
        hints: dict[str, list[dict[str, Any]]] = {}
        for gap in self.outer_gaps():
            hint = {"range": self._range(gap), "severity": types.DiagnosticSeverity.Hint, "source": "gramlens"}
            hints.setdefault(self.suite.uri_of(gap.path), []).append(hint | {"message": _plain(not_covered(gap))})
        for uri, its in hints.items():
            self.suite.server.publish(uri, f"coverage of {self.suite.uri}", its)
        self._hinted = list(hints)

    def close(self) -> None:
        self._hide_hints()
        for search in self._searches.values():
            search.cancel()

    def _hide_hints(self) -> None:
        while self._hinted:
            self.suite.server.publish(self._hinted.pop(), f"coverage of {self.suite.uri}", [])

    def outdate(self, reason: str) -> None:
        if self._hinted and (not self.renewal or self.renewal.done()):
            self.suite.server.tell(f"The coverage is out of date. {reason}", types.MessageType.Info)
        self.outdated = self.outdated or reason
        self._hide_hints()


def gap_id(gap: CoverageEntry) -> str:
    """It is the same in the next run, unless the rules have changed."""
    return str(hash((gap.parts, gap.rule, gap.text)))


def not_covered(gap: CoverageEntry) -> str:
    return f"Not covered: {label(gap)}"


def _plain(sentence: str) -> str:
    return printable(without_markup(sentence))
