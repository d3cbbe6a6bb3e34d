"""Follows the grammars whose tests an editor has asked for, open or not, and tells it what is out of date."""

import asyncio
from collections.abc import Coroutine, Iterable
from contextlib import suppress
from pathlib import Path
from time import monotonic, process_time
from typing import TYPE_CHECKING, Any

from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.uris import to_fs_path

from gramlens.files import full_path
from gramlens.input_files import TREE
from gramlens.live.open_file import OpenFile
from gramlens.live.suite import SuiteBasis, basis_of, tests_of
from gramlens.lsp.configuration import present_settings
from gramlens.lsp.protocol import failure
from gramlens.lsp.server import Server
from gramlens.lsp.tested_grammars import has_tests
from gramlens.views.plain import printable, without_markup
from grammar_core.base.file_resolver import Answer, Missing, Question
from grammar_core.project.document import Document

if TYPE_CHECKING:
    from gramlens.lsp.shown_coverage import ShownCoverage

_SECONDS_BETWEEN_POLLS = 1
_REST, _REST_IF_IDLE, _LONGEST_IDLE_REST = 10, 100, 10
"""After a poll, the server rests many times as long as that took, since a glob can match thousands of files."""


class Suite:
    def __init__(self, server: Server, uri: str, path: str) -> None:
        self.server, self.uri, self.path = server, uri, path
        self.is_known = False
        """Whether the file has been found to be a grammar with tests."""
        self.turn = asyncio.Lock()
        """It keeps the commands in their order, or a cancel could overtake its run."""
        self.running: asyncio.Task[Any] | None = None
        self.coverage: ShownCoverage | None = None
        self.ran_on: SuiteBasis | None = None
        """What the editor's results rest on, apart from the changes of which it has been told."""
        self._listed: tuple[SuiteBasis, dict[str, Any]] | None = None

    @property
    def opened(self) -> OpenFile | None:
        return self.server.file_at(self.path) if self.path else self.server.files.get(self.uri)

    @property
    def key(self) -> str:
        """What the worker knows the file by."""
        return self.opened.uri if self.opened else self.uri

    def look(self, question: Question) -> Answer:
        if question:
            return self.server.look(question)
        return self.opened.lines.text if self.opened else Missing.ABSENT

    def uri_of(self, path: str) -> str:
        if path == self.path or not Path(path).is_absolute():
            return self.key
        return opened.uri if (opened := self.server.file_at(path)) else Path(path).as_uri()

    def notify(self, name: str, **fields: object) -> None:
        if self.server.supports_experimental("gramlensTests"):
            self.server.protocol.notify_plainly(f"gramlens/{name}", {"uri": self.uri, **fields})

    def start(self, run: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
        self.cancel()
        self.running = self.server.spawn(run)
        self.running.add_done_callback(lambda _: self._release())
        return self.running

    def cancel(self) -> None:
        if self.running:
            self.running.cancel()

    def show(self, coverage: "ShownCoverage | None") -> None:
        if self.coverage:
            self.coverage.close()
        self.coverage = coverage
        if coverage and not self.server.supports_experimental("gramlensTests"):
            coverage.show_hints()
        self._release()

    def _release(self) -> None:
        """A workspace can have hundreds of grammars, and the worker must not keep each that it has run."""
        if not self.opened and not self.coverage and (not self.running or self.running.done()):
            self.server.worker.forget(self.uri)

    def _file(self) -> OpenFile:
        """A file that is not open is read as one that is, and is then dropped."""
        if opened := self.opened:
            return opened
        text, name = self.look(self.path), Path(self.path).name
        if isinstance(text, Missing):
            raise failure(f"{name or 'The grammar'} {text.value}.")
        file = OpenFile(self.uri, Path(self.path), name, str(text), 0, self.server.look)
        file.settings, _ = present_settings(self.server, file)
        return file

    async def read(self) -> Document:
        snapshot = await (await asyncio.to_thread(self._file)).snapshot()
        if snapshot.is_too_large:
            raise failure(f"{snapshot.document.base_name} is over the setting `limits.file-size`, and is not read.")
        await asyncio.to_thread(lambda: snapshot.document.scanner)  # the worker sees only what has been read here
        return snapshot.document

    async def basis(self, document: Document) -> SuiteBasis:
        read = document.resolver.seen | {self.path: document.text}
        return await asyncio.to_thread(basis_of, self.path, document.settings, read, read.get)

    async def _present(self, questions: Iterable[Question]) -> SuiteBasis:
        def look() -> SuiteBasis:
            file = self.opened or OpenFile(self.uri, Path(self.path), "", "", 0, self.server.look)
            return basis_of(self.path, present_settings(self.server, file)[0], questions, self.look)

        return await asyncio.to_thread(look)

    async def listing(self) -> dict[str, Any]:
        document = await self.read()
        basis, listing = await self.basis(document), await asyncio.to_thread(self._listing, document)
        if self._listed and not document.is_whole:  # or the list would be empty whenever a rule is half typed
            files = [test for test in self._listed[1]["tests"] if test["kind"] == "file"]
            listing = listing | {"tests": listing["tests"] + files, "refusals": self._listed[1]["refusals"]}
        self._listed = basis, listing
        return listing

    def _listing(self, document: Document) -> dict[str, Any]:
        refusals: list[str] = []
        tests = [
            {
                "id": test.id,
                "label": printable(test.label),
                "kind": "file" if test.file else "comment",
                "accepts": test.accepts,
                "uri": self.uri_of(test.file.path if test.file else self.path),
                "range": self.server.plain_range(document.lines, test.span),
                "hasTree": bool(test.file and test.file.has_tree),
            }
            for test in tests_of(document, refusals)
        ]
        return {"uri": self.uri, "tests": tests, "refusals": [*map(without_markup, refusals)]}

    async def poll(self) -> None:
        listed, ran_on = self._listed, self.ran_on
        if not (bases := [basis for basis in (listed and listed[0], ran_on) if basis]):
            return
        present = await self._present({question for basis in bases for question in basis.texts})
        if ran_on and self.ran_on is ran_on:
            self._outdate_results(ran_on, present)
        if listed and self._listed is listed and present.changes(listed[0])[0]:
            try:
                has_changed = await self.listing() != listed[1]
            except JsonRpcException:
                has_changed, self._listed = True, None
            if has_changed:
                self.notify("testsChanged")

    def _outdate_results(self, old: SuiteBasis, present: SuiteBasis) -> None:
        reason, paths = present.changes(old)
        if reason:
            self.ran_on = present if paths is not None else None
            tests = self._listed[1]["tests"] if self._listed else []
            uris = paths and {self.uri_of(its) for path in paths for its in (path, path.removesuffix(TREE))}
            ids = [test["id"] for test in tests if test["uri"] in uris] if uris and self._listed else None
            self.notify("testsOutdated", reason=without_markup(reason), ids=ids)
            if self.coverage:
                self.coverage.outdate(reason)


async def suite_of(server: Server, uri: object) -> Suite:
    """A scanner stands for its grammar, and so does a lexer grammar or an import that has no tests of its own."""
    suite = _suite_at(server, str(uri))
    async with suite.turn:
        return suite if suite.is_known else await _owner_of(suite)


async def _owner_of(suite: Suite) -> Suite:
    server, document = suite.server, await suite.read()
    if document.is_whole and not document.grammar.rules and document.partner_file:
        return _suite_at(server, suite.uri_of(document.partner_file.path))
    suite.is_known = bool(document.grammar.rules) and has_tests(suite.path, document.settings, document.text)
    tested = [*(shown.suite.path for shown in server.coverages), *(files.grammar for files in document.settings.inputs)]
    if suite.is_known or suite.path in tested:
        return suite
    for path in dict.fromkeys(tested):
        if path and Path(path).parent == Path(suite.path).parent:  # a workspace can have too many to read them all
            with suppress(JsonRpcException):
                reader = await (other := _suite_at(server, suite.uri_of(path))).read()
                if reader.dialect is document.dialect and suite.path in reader.resolver.seen:
                    return other
    return suite


def _suite_at(server: Server, uri: str) -> Suite:
    path = to_fs_path(uri) if uri.startswith("file:") else None
    if not path and uri not in server.files:
        raise JsonRpcInvalidParams("The first argument must be the URI of a grammar.")
    path = full_path(path) if path else ""
    if not server.suites:
        server.spawn(_watch(server))
    return server.suites.setdefault(path or uri, Suite(server, uri, path))


async def _watch(server: Server) -> None:
    def open_texts() -> list[object]:
        return [file.lines for file in server.files.values()]

    took, texts = 0.0, open_texts()
    while server.suites:
        wakes_at = monotonic() + min(_REST_IF_IDLE * took, _LONGEST_IDLE_REST)
        await asyncio.sleep(max(_SECONDS_BETWEEN_POLLS, _REST * took))
        while monotonic() < wakes_at and texts == open_texts():
            await asyncio.sleep(_SECONDS_BETWEEN_POLLS)
        began, texts = process_time(), open_texts()
        for suite in list(server.suites.values()):
            with suppress(OSError):
                await suite.poll()
        took = process_time() - began
        for uri in [uri for uri, suite in server.suites.items() if not (suite.path or suite.opened)]:
            server.suites.pop(uri).show(None)  # the editor will give this URI to another new text
