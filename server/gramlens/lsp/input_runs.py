"""Runs an open grammar's input files again whenever it, a file that it reads, one of them or its tree is saved."""

import asyncio
import logging
from collections.abc import Sequence
from pathlib import Path

from gramlens.files import Stamp, stamp_of
from gramlens.input_checks import InputFailure
from gramlens.live import jobs
from gramlens.live.open_file import OpenFile
from gramlens.live.worker import JobFailed
from gramlens.lsp.diagnostics import as_json
from gramlens.lsp.server import Server
from grammar_core.base.file_resolver import path_of
from grammar_core.base.lines import Lines
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.project.settings import Settings


class InputRuns:
    """The runs for all open files. They poll the disk, since no editor sends this server files in other languages."""

    def __init__(self, server: Server) -> None:
        self._server = server
        self._runs: dict[OpenFile, _InputRun] = {}

    async def poll(self) -> None:
        files = [file for file in self._server.files.values() if _has_inputs(file)]
        for file in self._runs.keys() - files:
            self._runs.pop(file).close()
        for file in files:
            await self._runs.setdefault(file, _InputRun(self._server, file)).poll()


class _InputRun:
    def __init__(self, server: Server, file: OpenFile) -> None:
        self._server, self._file = server, file
        self._stamps: dict[str, Stamp | None] = {}
        self._settings: Settings | None = None
        self._failed: set[str] = set()
        """The URIs of the inputs that have a diagnostic."""
        self._task: asyncio.Task[None] | None = None

    async def poll(self) -> None:
        stamps = await asyncio.to_thread(_stamps, list(self._stamps))
        if stamps != self._stamps or self._file.settings != self._settings:
            self._stamps, self._settings = stamps, self._file.settings
            if self._task:
                self._task.cancel()
            self._task = self._server.spawn(self._run())

    def close(self) -> None:
        if self._task:
            self._task.cancel()
        self._show([], "")

    async def _run(self) -> None:
        file, server = self._file, self._server
        document = (await file.snapshot()).document
        await asyncio.to_thread(lambda: document.scanner)  # the worker sees only the files that have been read here
        self._watch([file.full_path, *map(path_of, document.resolver.seen)])
        if not document.is_whole:
            return self._show([], "its input files could not be run")
        try:
            results = await server.worker.ask(file.uri, document, jobs.RunInputFiles())
        except JobFailed as fault:
            logging.getLogger("gramlens").error("the input files of %s were not run: %r", file.name, fault)
            return self._show([], "its input files could not be run")
        self._watch([*results.paths, *results.tree_paths, *{str(Path(path).parent) for path in results.paths}])
        for refusal in results.refusals:
            server.tell_once(refusal)
        if file.has_watched_views:  # a profile is made from the inputs
            server.protocol.notify_plainly("gramlens/outdated", {"uri": file.uri})
        present = await file.snapshot()
        fits = file.is_current(present) and present.document.grammar == document.grammar
        marks = present.document.reporter.place(results.marks) if fits else []
        return self._show(results.failures, results.summary, marks)

    def _watch(self, paths: list[str]) -> None:
        self._stamps = _stamps([path for path in paths if path not in self._stamps]) | self._stamps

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


def _has_inputs(file: OpenFile) -> bool:
    return any(inputs.grammar == file.full_path for inputs in file.settings.inputs)


def _stamps(paths: list[str]) -> dict[str, Stamp | None]:
    return {path: stamp_of(path) for path in paths}
