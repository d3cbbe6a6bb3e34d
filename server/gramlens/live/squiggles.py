"""Keeps one file's diagnostics up to date: the quick ones at once, the rest as the worker finds them.

Until a stage has new findings, its old diagnostics stay and move with the text. That holds while a rule is half typed,
too, so the file neither goes blank nor fills with echoes.
"""

import asyncio
import logging
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, aclosing
from time import monotonic
from typing import Protocol

from gramlens.live.open_file import OpenFile, Snapshot
from gramlens.live.results import Explained, StageDone
from gramlens.live.worker import JobFailed, Worker, WorkerLost
from grammar_core.analysis.analysis import Analysis
from grammar_core.budget import LimitExceeded
from grammar_core.checks import Stage
from grammar_core.document import Document
from grammar_core.model.findings import Code, Finding, Pair
from grammar_core.syntax.source import Diagnostic
from grammar_core.text.edits import Edit

_ATTEMPTS = 3
_SECONDS_BETWEEN_EXAMPLES = 0.25


class Audience(Protocol):
    """The editor, as far as diagnostics go."""

    def publish(self, file: OpenFile, diagnostics: list[Diagnostic]) -> None: ...

    def judge(self, file: OpenFile, verdict: str) -> None: ...

    def tell_once(self, message: str) -> None: ...

    def progress(self, title: str, cancel: Callable[[], object]) -> AbstractAsyncContextManager[None]: ...


class Results:
    """What the worker has found for one structure of the grammar, wherever its rules now are in the text."""

    def __init__(self, document: Document) -> None:
        self.key = (document.grammar, document.methods, document.settings.limits)
        self.examples = document.analysis.examples
        self.findings: dict[Stage, list[Finding]] = {}
        self.verdict: str | None = None
        """It comes with the last stage."""
        self.explained: dict[Pair, Explained | None] = {}

    def fit(self, analysis: Analysis) -> bool:
        return analysis.is_of(*self.key) and analysis.examples == self.examples


class Squiggles:
    def __init__(self, file: OpenFile, worker: Worker, audience: Audience) -> None:
        self.file, self.worker, self.audience = file, worker, audience
        self.shown: dict[Stage, list[Diagnostic]] = {stage: [] for stage in Stage}
        """In the file's present text."""
        self.results: Results | None = None
        self._placed_in: Snapshot | None = None
        """The last snapshot that `results` fit."""
        self.verdict = ""
        """The last that there was."""
        self._judged = asyncio.Event()
        self._published: tuple[int, list[Diagnostic]] | None = None
        self._refreshing: asyncio.Task[None] | None = None
        self._analysing: asyncio.Task[None] | None = None

    def move(self, edit: Edit) -> None:
        for stage, diagnostics in self.shown.items():
            self.shown[stage] = [moved for diagnostic in diagnostics if (moved := diagnostic.moved(edit))]

    def refresh(self) -> None:
        if self._refreshing is None or self._refreshing.done():
            self._refreshing = asyncio.create_task(self._refresh())

    def close(self) -> None:
        for task in (self._refreshing, self._analysing):
            if task:
                task.cancel()
        self.results = None
        self.worker.forget(self.file.uri)

    def results_for(self, snapshot: Snapshot) -> Results | None:
        return self.results if snapshot is self._placed_in else None

    async def settled_verdict(self) -> str:
        if self._refreshing:
            await asyncio.wait([self._refreshing])
        while self._analysing and not self._analysing.done() and self.results and self.results.verdict is None:
            judged = asyncio.ensure_future(self._judged.wait())
            try:
                await asyncio.wait([judged, self._analysing], return_when=asyncio.FIRST_COMPLETED)
            finally:
                judged.cancel()
        return self.verdict

    def _judge(self, verdict: str) -> None:
        self._judged.set()
        if verdict != self.verdict:
            self.verdict = verdict
            self.audience.judge(self.file, verdict)

    async def _refresh(self) -> None:
        while True:
            snapshot = await self.file.snapshot()
            quick = await asyncio.to_thread(snapshot.document.diagnostics, [Stage.NAMES])
            if self.file.is_current(snapshot):
                break
        document = snapshot.document
        self.shown[Stage.NAMES] = quick
        if document.is_whole:
            if not (self.results and self.results.fit(document.analysis)):
                self._start_analysis(document)
            self._placed_in = snapshot
        elif not any(problem.code is Code.SYNTAX_ERROR for problem in document.source.problems):
            self.shown[Stage.RULES], self.shown[Stage.CONFLICTS] = [], []
            self._judge("")
        self._publish()

    def _start_analysis(self, document: Document) -> None:
        self._stop_analysis()
        self.results = Results(document)
        self._judged.clear()
        self._analysing = asyncio.create_task(self._analyse(document, self.results))

    def _stop_analysis(self) -> None:
        if self._analysing:
            self._analysing.cancel()

    async def _analyse(self, document: Document, results: Results) -> None:
        """It must not name its own task: once cancelled, that is a cycle, which keeps a whole text in memory."""
        seconds, title = document.settings.limits.seconds, f"Analysing {self.file.name}"
        for _ in range(_ATTEMPTS):
            try:
                async with self.audience.progress(title, self._stop_analysis), asyncio.timeout(seconds):
                    await self._diagnose(document, results)
                if any(results.findings.values()):
                    await self._explain(results)
                return
            except WorkerLost:
                continue
            except TimeoutError:
                self.worker.stop()
                limit = LimitExceeded(f"The analysis of {self.file.name} was stopped after {seconds} s", "seconds")
                self.audience.tell_once(f"{limit}. Other features still work.")
                return
            except JobFailed as fault:
                logging.getLogger("gramlens").error("the analysis of %s failed: %s", self.file.name, fault)
                return

    async def _diagnose(self, document: Document, results: Results) -> None:
        async with aclosing(self.worker.run(self.file.uri, document, "diagnose")) as stages:
            async for done in stages:
                assert isinstance(done, StageDone)
                results.findings[done.stage], results.verdict = done.findings, done.verdict
                self._publish()
                if done.verdict is not None:
                    self._judge(done.verdict)

    async def _explain(self, results: Results) -> None:
        assert self._placed_in
        job = self.worker.run(self.file.uri, self._placed_in.document, "explain", self.file.last_edit)
        loop, due = asyncio.get_running_loop(), 0.0
        async with aclosing(job):
            async for pair, explained in job:
                results.explained[pair] = explained
                if due <= monotonic():
                    due = monotonic() + (_SECONDS_BETWEEN_EXAMPLES if due else 0.02)
                    loop.call_later(due - monotonic(), self._publish)

    def _publish(self) -> None:
        snapshot, results = self._placed_in, self.results
        if snapshot and results and self.file.is_current(snapshot):
            for stage, findings in results.findings.items():
                self.shown[stage] = snapshot.document.place(_with_example(each, results) for each in findings)
        elif self._refreshing is not asyncio.current_task():
            return  # the text has moved on, and its own refresh is under way or done
        diagnostics = [diagnostic for stage in Stage for diagnostic in self.shown[stage]]
        if self._published != (self.file.version, diagnostics):
            self._published = (self.file.version, diagnostics)
            self.audience.publish(self.file, diagnostics)


def _with_example(finding: Finding, results: Results) -> Finding:
    explained = results.explained.get(finding.pair) if finding.pair else None
    return finding._replace(message=f"{finding.message}\n{explained.summary}") if explained else finding
