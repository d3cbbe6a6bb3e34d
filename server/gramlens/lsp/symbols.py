"""Document and workspace symbols."""

import asyncio
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from lsprotocol import types

from gramlens.files import full_path, grammar_files
from gramlens.live.open_file import Snapshot
from gramlens.lsp.places import on_snapshot
from gramlens.lsp.server import Server
from grammar_core.document import Document
from grammar_core.navigation.outline import Entry, Sort, entries
from grammar_core.text.lines import Lines

KINDS = {
    Sort.RULE: types.SymbolKind.Function,
    Sort.TOKEN: types.SymbolKind.Constant,
    Sort.DEFINITION: types.SymbolKind.Variable,
    Sort.CONDITION: types.SymbolKind.Namespace,
}
_MOST_FILES, _MOST_SYMBOLS = 200, 500


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)(on_snapshot(_in_document))
    server.feature(types.WORKSPACE_SYMBOL)(_in_workspace)


def described(server: Server, lines: Lines, entry: Entry) -> dict[str, Any]:
    ranges = {
        "range": server.plain_range(lines, entry.span),
        "selectionRange": server.plain_range(lines, entry.name_span),
    }
    return {"name": entry.name, "kind": KINDS[entry.sort], "detail": entry.detail, **ranges}


def _located(server: Server, uri: str, lines: Lines, entry: Entry) -> dict[str, Any]:
    location = {"uri": uri, "range": server.plain_range(lines, entry.name_span)}
    return {"name": entry.name, "kind": KINDS[entry.sort], "location": location}


def _in_document(server: Server, snapshot: Snapshot, params: types.DocumentSymbolParams) -> Any:
    if server.supports("text_document.document_symbol.hierarchical_document_symbol_support"):
        return [described(server, snapshot.lines, entry) for entry in entries(snapshot.document)]
    return [_located(server, params.text_document.uri, snapshot.lines, entry) for entry in entries(snapshot.document)]


async def _in_workspace(server: Server, params: types.WorkspaceSymbolParams) -> Any:
    snapshots = {uri: await file.snapshot() for uri, file in list(server.files.items())}
    return await asyncio.to_thread(_search, server, snapshots, params.query.casefold())


def _search(server: Server, snapshots: dict[str, Snapshot], query: str) -> list[dict[str, Any]]:
    files = {uri: (snapshot.lines, entries(snapshot.document)) for uri, snapshot in snapshots.items()}
    roots = server.editor_settings.folders
    for path in islice(
        (full_path(each) for root in sorted(roots) if root for each in grammar_files(root)), _MOST_FILES
    ):
        if not server.file_at(path) and isinstance(text := server.look(path), str):
            files[Path(path).as_uri()] = _on_disk(text, path)
    found = ((uri, lines, entry) for uri, (lines, own) in files.items() for entry in own if _fits(query, entry.name))
    nearest = sorted(found, key=lambda each: (query not in each[2].name.casefold(), len(each[2].name)))
    return [_located(server, *each) for each in nearest[:_MOST_SYMBOLS]]


@lru_cache(maxsize=_MOST_FILES)
def _on_disk(text: str, path: str) -> tuple[Lines, list[Entry]]:
    return Lines(text), entries(Document(text, path))


def _fits(query: str, name: str) -> bool:
    letters = iter(name.casefold())
    return all(letter in letters for letter in query)
