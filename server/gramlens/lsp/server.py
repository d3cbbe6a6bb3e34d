"""The state that all features share."""

import asyncio
import logging
from collections.abc import Coroutine, Sequence
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from lsprotocol import types
from pygls.capabilities import get_capability
from pygls.lsp.server import LanguageServer

from gramlens import __version__
from gramlens.files import look_on_disk
from gramlens.live.open_file import OpenFile, Snapshot, is_over
from gramlens.live.publisher import DiagnosticsPublisher
from gramlens.live.worker import Worker
from gramlens.lsp.editor_settings import EditorSettings
from gramlens.lsp.pages import Pages
from gramlens.lsp.protocol import Protocol
from gramlens.views.plain import without_markup
from grammar_core.base.edits import Edit, Span
from grammar_core.base.file_resolver import Answer, Missing, Question
from grammar_core.base.lazy import lazy
from grammar_core.base.lines import Encoding, Lines

if TYPE_CHECKING:
    from gramlens.lsp.shown_coverage import ShownCoverage
    from gramlens.lsp.suites import Suite


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, worker: Worker) -> None:
        super().__init__("gramlens", __version__, protocol_cls=Protocol)
        self.worker = worker
        self.files: dict[str, OpenFile] = {}
        self.publishers: dict[str, DiagnosticsPublisher] = {}
        self.suites: dict[str, Suite] = {}
        self.editor_settings = EditorSettings()
        self.pages = Pages()
        self._published: dict[str, dict[str, list[dict[str, Any]]]] = {}
        self.view_requests: WeakValueDictionary[str, asyncio.Task[Any]] = WeakValueDictionary()
        self._told: set[str] = set()
        self._tasks: set[asyncio.Task[None]] = set()

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Starts a task and keeps a reference to it, because the event loop keeps only a weak one."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    async def snapshot(self, document: types.TextDocumentIdentifier) -> Snapshot | None:
        """Returns None for a file that is not open, or is too large to be read."""
        file = self.files.get(document.uri)
        snapshot = await file.snapshot() if file else None
        return snapshot if snapshot and not snapshot.is_too_large else None

    @property
    def coverages(self) -> "list[ShownCoverage]":
        return [suite.coverage for suite in self.suites.values() if suite.coverage]

    def file_at(self, path: Question) -> OpenFile | None:
        """None for an `EncodingOf`, since only the disk can answer that."""
        return next((file for file in list(self.files.values()) if file.full_path == path), None)

    def look(self, question: Question) -> Answer:
        """Another file, as the editor has it, else as it is on disk."""
        file = self.file_at(question)
        if file is None:
            return look_on_disk(question)
        return Missing.UNREADABLE if is_over(file.lines.text, file.settings.limits.file_size) else file.lines.text

    def tell_dependants(self, path: str) -> None:
        for file in self.files.values():
            if file.full_path != path and file.depends_on(path):
                file.reread()
                self.publishers[file.uri].refresh()

    def publish(self, uri: str, origin: str, entries: list[dict[str, Any]], version: int | None = None) -> None:
        """A client keeps one list for a file, and a file may be an input of several grammars, or a grammar itself."""
        lists = {source: its for source, its in (self._published.pop(uri, {}) | {origin: entries}).items() if its}
        if lists:
            self._published[uri] = lists
        params: dict[str, Any] = {"uri": uri, "diagnostics": [entry for its in lists.values() for entry in its]}
        if version is not None:
            params["version"] = version
        self.protocol.notify_plainly(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def supports(self, capability: str) -> Any:
        """What the client says of a capability, such as `text_document.hover.content_format`."""
        return get_capability(self.client_capabilities, capability)

    def tell(self, message: str, kind: types.MessageType = types.MessageType.Warning) -> None:
        self.window_show_message(types.ShowMessageParams(kind, without_markup(message)))

    def tell_once(self, message: str, kind: types.MessageType = types.MessageType.Warning) -> None:
        if message not in self._told:
            self._told.add(message)
            self.tell(message, kind)

    def report_server_error(self, error: Exception, source: object) -> None:
        """Errors go to the log only: a request that failed has its own answer, and the user can do nothing about it."""
        logging.getLogger("gramlens").error("%r", error)

    @property
    def has_extension(self) -> bool:
        """Whether the client says that it has our commands, and takes our notifications."""
        return self.supports_experimental("gramlens")

    def supports_experimental(self, capability: str) -> bool:
        experimental = self.client_capabilities.experimental
        return isinstance(experimental, dict) and bool(experimental.get(capability))

    @lazy
    def encoding(self) -> Encoding:
        return Encoding(self.workspace.position_encoding or Encoding.UTF16)

    def offset(self, lines: Lines, position: types.Position) -> int:
        return lines.offset(position.line, position.character, self.encoding)

    def span(self, lines: Lines, range_: types.Range) -> Span:
        return Span(*sorted((self.offset(lines, range_.start), self.offset(lines, range_.end))))

    def range(self, lines: Lines, span: Span) -> types.Range:
        return types.Range(*(types.Position(*lines.position(offset, self.encoding)) for offset in span))

    def plain_range(self, lines: Lines, span: Span) -> dict[str, Any]:
        """For thousands of ranges, plain JSON is many times quicker than lsprotocol's classes."""
        line, column = lines.position(span.start, self.encoding)
        end_line, end_column = lines.position(span.end, self.encoding)
        return {"start": {"line": line, "character": column}, "end": {"line": end_line, "character": end_column}}

    def text_edits(self, lines: Lines, edits: Sequence[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(lines, Span(start, end)), text) for start, end, text in edits]

    def workspace_edit(self, changes: Sequence[tuple[str, int | None, Lines, Sequence[Edit]]]) -> types.WorkspaceEdit:
        """Each change has a URI, a version, its lines and the edits. Versions are sent if the client can check them."""
        documents = [
            (types.OptionalVersionedTextDocumentIdentifier(uri, version), self.text_edits(lines, edits))
            for uri, version, lines, edits in changes
        ]
        if not self.supports("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit(changes={document.uri: edits for document, edits in documents})
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(*change) for change in documents])
