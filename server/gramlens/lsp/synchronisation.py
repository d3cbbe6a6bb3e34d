"""`didOpen`, `didChange` and `didClose`."""

from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from lsprotocol import types
from pygls.uris import to_fs_path

from gramlens import access
from gramlens.live.open_file import OpenFile
from gramlens.live.publisher import DiagnosticsPublisher
from gramlens.lsp.configuration import configure
from gramlens.lsp.diagnostics import LspClient
from gramlens.lsp.server import Server
from grammar_core.base.edits import Edit, difference
from grammar_core.dialects.registry import DIALECTS, dialect_of_file, ending_of_language


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(did_open)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(did_change)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(did_close)


def did_open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    _forget(server, item.uri)
    path = to_fs_path(item.uri) if item.uri.startswith("file:") else None
    name = name_to_read_by(item, server.has_extension)
    file = OpenFile(item.uri, Path(path) if path else None, name, item.text, item.version, server.look)
    if path:
        access.admit_share_of(file.full_path)
    server.files[item.uri] = file
    server.publishers[item.uri] = DiagnosticsPublisher(file, server.worker, LspClient(server))
    configure(server, file)
    server.tell_dependants(file.full_path)


def name_to_read_by(item: types.TextDocumentItem, is_in_vscode: bool) -> str:
    """The file's name, with an ending added if the editor's language must decide the dialect."""
    name = PurePosixPath(unquote(item.uri.partition(":")[2].partition("?")[0])).name
    dialect = dialect_of_file(name, lambda _: item.text)
    # Only in VS Code is a dialect's name known to be the user's choice: elsewhere one mode can cover many notations.
    is_switched = is_in_vscode and item.language_id in DIALECTS and item.language_id != dialect
    return name + ending_of_language(item.language_id) if is_switched or not dialect else name


def did_change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    file = server.files.get(params.text_document.uri)
    if file is None:
        return
    publisher = server.publishers[file.uri]
    for change in params.content_changes:
        if isinstance(change, types.TextDocumentContentChangePartial):
            # Some editors send whole lines. What really changed is what the squiggles should move by.
            start, end = server.span(file.lines, change.range)
            inner = difference(file.lines.text[start:end], change.text)
            edit = Edit(start + inner.start, start + inner.end, inner.text)
        else:
            edit = difference(file.lines.text, change.text)
        file.edit(edit)
        publisher.move(edit)
        for coverage in server.coverages:
            coverage.places_in(file)
    file.version = params.text_document.version
    configure(server, file)
    server.tell_dependants(file.full_path)


def did_close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    _forget(server, params.text_document.uri)
    server.publish(params.text_document.uri, params.text_document.uri, [])


def _forget(server: Server, uri: str) -> None:
    if file := server.files.pop(uri, None):
        server.publishers.pop(uri).close()
        if file.comparing:
            file.comparing.cancel()
        server.tell_dependants(file.full_path)
