"""Runs an open grammar's input files again whenever it, a file that it reads, one of them or its tree is saved."""

import asyncio
import logging
from collections.abc import Sequence
from pathlib import Path

from gramlens.files import Stamp, look_on_disk, stamp_of
from gramlens.input_checks import InputFailure
from gramlens.input_files import entries_for, input_stamps
from gramlens.live import jobs
from gramlens.live.open_file import OpenFile
from gramlens.live.worker import JobFailed
from gramlens.lsp.diagnostics import as_json
from gramlens.lsp.server import Server
from grammar_core.base.file_resolver import Answer, Question, path_of
from grammar_core.base.lines import Lines
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings


class InputRuns:
    """The runs for all open files. They poll the disk, since no editor sends this server files in other languages."""

    def __init__(self, server: Server) -> None:
        self._server = server
        self._runs: dict[OpenFile, _InputRun] = {}

    async def poll(self) -> None:
        files = [file for file in self._server.files.values() if entries_for(file.full_path, file.settings)]
        for file in self._runs.keys() - files:
            self._runs.pop(file).close()
        for file in files:
            await self._runs.setdefault(file, _InputRun(self._server, file)).poll()


class _InputRun:
    def __init__(self, server: Server, file: OpenFile) -> None:
        self._server, self._file = server, file
        self._stamps: dict[str, Stamp | None] = {}
        self._unsaved: dict[Question, Answer] = {}
        """The texts on disk that the last run did not use. An editor may be about to load them, as after a checkout."""
        self._settings: Settings | None = None
        self._failed: set[str] = set()
        """The URIs of the inputs that have a diagnostic."""
        self._task: asyncio.Task[None] | None = None

    async def poll(self) -> None:
        if self._file.settings != self._settings or await asyncio.to_thread(self._has_changed):
            self._stamps, self._unsaved, self._settings = {}, {}, self._file.settings
            if self._task:
                self._task.cancel()
            self._task = self._server.spawn(self._run())

    def _has_changed(self) -> bool:
        is_reloaded = any(self._server.look(path) == text for path, text in self._unsaved.items())
        return is_reloaded or any(stamp_of(path) != stamp for path, stamp in self._stamps.items())

    def close(self) -> None:
        if self._task:
            self._task.cancel()
        self._show([], "")

    async def _run(self) -> None:
        file, server = self._file, self._server
        document = (await file.snapshot()).document
        self._stamps, self._unsaved = await asyncio.to_thread(_to_watch, document)
        if not document.is_whole:
            return self._show([], "its input files could not be run")
        try:
            results = await server.worker.ask(file.uri, document, jobs.RunInputFiles())
        except JobFailed as fault:
            logging.getLogger("gramlens").error("the input files of %s were not run: %r", file.name, fault)
            return self._show([], "its input files could not be run")
        for refusal in results.refusals:
            server.tell_once(refusal)
        if file.has_watched_views:  # a profile is made from the inputs
            server.protocol.notify_plainly("gramlens/outdated", {"uri": file.uri})
        present = await file.snapshot()
        fits = file.is_current(present) and present.document.grammar == document.grammar
        marks = present.document.reporter.place(results.marks) if fits else []
        return self._show(results.failures, results.summary, marks)

    def _show(self, failures: list[InputFailure], summary: str, marks: Sequence[Diagnostic] = ()) -> None:
        server, entries = self._server, {uri: list[dict[str, object]]() for uri in self._failed}
        for path, text, diagnostic, _, _ in failures:
            opened = server.file_at(path)
            uri = opened.uri if opened else Path(path).as_uri()
            entries.setdefault(uri, []).extend(as_json(server, uri, Lines(text), [diagnostic]))
        for uri, its in entries.items():
            server.publish(uri, f"inputs of {self._file.uri}", its)
        self._failed = {uri for uri, its in entries.items() if its}
        if server.files.get(self._file.uri) is self._file:
            server.publishers[self._file.uri].add_to_verdict(summary)
            server.publishers[self._file.uri].mark_from_inputs(marks)


def _to_watch(document: Document) -> tuple[dict[str, Stamp | None], dict[Question, Answer]]:
    """It is taken before the run, so that a change during the run counts. A folder's stamp shows a new file."""
    _ = document.scanner  # the worker sees only the files that have been read here
    read = document.resolver.seen | {document.resolver.path: document.text}
    inputs = input_stamps(document.resolver.path, document.settings)
    others = {*map(path_of, read), *(str(Path(path).parent) for path in inputs)}
    stamps = inputs | {path: stamp_of(path) for path in others}
    saved = {path: look_on_disk(path) for path in read}
    return stamps, {path: text for path, text in saved.items() if isinstance(text, str) and text != read[path]}
