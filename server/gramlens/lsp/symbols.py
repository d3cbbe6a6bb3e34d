"""Document and workspace symbols."""

import asyncio
from contextlib import suppress
from pathlib import Path
from threading import Event, Lock
from typing import Any, NamedTuple

from lsprotocol import types

from gramlens.config import settings_for
from gramlens.files import Unusable, full_path, grammar_files, read_file
from gramlens.live.open_file import Snapshot
from gramlens.lsp.diagnostics import LspClient
from gramlens.lsp.places import on_snapshot
from gramlens.lsp.server import Server
from grammar_core.base.lines import Lines
from grammar_core.base.wording import counted
from grammar_core.navigation.outline import Entry, SymbolKind, entries
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings

KINDS = {
    SymbolKind.RULE: types.SymbolKind.Function,
    SymbolKind.TOKEN: types.SymbolKind.Constant,
    SymbolKind.DEFINITION: types.SymbolKind.Variable,
    SymbolKind.CONDITION: types.SymbolKind.Namespace,
}
_MOST_SYMBOLS = 500


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)(on_snapshot(_in_document))
    index = _Index(server)

    @server.feature(types.WORKSPACE_SYMBOL)
    async def in_workspace(params: types.WorkspaceSymbolParams) -> Any:
        return await index.search(params.query.casefold())


def described(server: Server, lines: Lines, entry: Entry) -> dict[str, Any]:
    whole, name = server.plain_range(lines, entry.span), server.plain_range(lines, entry.name_span)
    ranges = {"range": whole, "selectionRange": name}
    return {"name": entry.name, "kind": KINDS[entry.kind], "detail": entry.detail, **ranges}


def _located(server: Server, uri: str, lines: Lines, entry: Entry) -> dict[str, Any]:
    location = {"uri": uri, "range": server.plain_range(lines, entry.name_span)}
    return {"name": entry.name, "kind": KINDS[entry.kind], "location": location}


def _in_document(server: Server, snapshot: Snapshot, params: types.DocumentSymbolParams) -> Any:
    if server.supports("text_document.document_symbol.hierarchical_document_symbol_support"):
        return [described(server, snapshot.lines, entry) for entry in entries(snapshot.document)]
    return [_located(server, params.text_document.uri, snapshot.lines, entry) for entry in entries(snapshot.document)]


class _Indexed(NamedTuple):
    read_with: tuple[int, int, Settings]
    """The file's time of change, its size and its settings."""
    symbols: list[dict[str, Any]]
    refusal: str = ""


class _Index:
    """The symbols of every grammar in the workspace. A file on disk is read again only when it has changed."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self._files: dict[str, _Indexed] = {}
        self._updating = Lock()

    async def search(self, query: str) -> list[dict[str, Any]]:
        server, is_unwanted = self.server, Event()
        snapshots = {uri: await file.snapshot() for uri, file in list(server.files.items())}
        try:
            async with LspClient(server).progress("Reading the workspace's grammars", is_unwanted.set, "symbols"):
                found, refusals = await asyncio.to_thread(self._matches, snapshots, query, is_unwanted)
        finally:
            is_unwanted.set()  # An editor cancels the request at each key, and its thread must not go on.
        if refusals:
            server.tell_once(f"The search for symbols leaves out {counted(len(refusals), 'file')}. {refusals[0]}")
        if query and len(found) > _MOST_SYMBOLS:
            hint = f"A search for symbols shows the best {_MOST_SYMBOLS} matches. Type more of the name to see others."
            server.tell_once(hint, types.MessageType.Info)
        return found[:_MOST_SYMBOLS]

    def _matches(
        self, snapshots: dict[str, Snapshot], query: str, is_unwanted: Event
    ) -> tuple[list[dict[str, Any]], list[str]]:
        """The symbols that fit, best first, and the reason for each file that could not be read."""
        server = self.server
        with self._updating:
            self._update(is_unwanted)
            if is_unwanted.is_set():
                return [], []
            closed = [indexed for path, indexed in self._files.items() if not server.file_at(path)]
        found = [
            _located(server, uri, snapshot.lines, entry)
            for uri, snapshot in snapshots.items()
            for entry in entries(snapshot.document)
            if _fits(query, entry.name)
        ]
        found += [symbol for indexed in closed for symbol in indexed.symbols if _fits(query, symbol["name"])]
        found.sort(key=lambda symbol: (query not in symbol["name"].casefold(), len(symbol["name"])))
        return found, [indexed.refusal for indexed in closed if indexed.refusal]

    def _update(self, is_unwanted: Event) -> None:
        present = set()
        for folder in self.server.editor_settings.folders:
            for path in map(full_path, grammar_files(folder)):
                if is_unwanted.is_set():
                    return
                if not self.server.file_at(path):
                    with suppress(OSError):  # The file has gone since its folder was listed.
                        self._files[path] = self._indexed(path)
                        present.add(path)
        self._files = {path: indexed for path, indexed in self._files.items() if path in present}

    def _indexed(self, path: str) -> _Indexed:
        status, known = Path(path).stat(), self._files.get(path)
        settings, _ = settings_for(Path(path), self.server.editor_settings.for_file(path)[0])
        read_with = (status.st_mtime_ns, status.st_size, settings)
        if known and known.read_with == read_with:
            return known
        try:
            text = read_file(path, settings.limits).text
        except Unusable as refusal:
            return _Indexed(read_with, [], str(refusal))
        uri, document = Path(path).as_uri(), Document(text, path, settings)
        return _Indexed(read_with, [_located(self.server, uri, document.lines, entry) for entry in entries(document)])


def _fits(query: str, name: str) -> bool:
    letters = iter(name.casefold())
    return all(letter in letters for letter in query)
