"""The call hierarchy: a rule calls the rules that it uses."""

from typing import Any

from lsprotocol import types

from gramlens.live.open_file import Snapshot
from gramlens.lsp.places import on_snapshot
from gramlens.lsp.server import Server
from gramlens.lsp.symbols import described
from grammar_core.base.edits import Span
from grammar_core.navigation.names import name_at, occurrences
from grammar_core.navigation.outline import Entry, calls_from, entries
from grammar_core.syntax.names import Name, OccurrenceRole, Space


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)(on_snapshot(_prepare))
    server.feature(types.CALL_HIERARCHY_INCOMING_CALLS)(on_snapshot(_incoming, lambda params: params.item))
    server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS)(on_snapshot(_outgoing, lambda params: params.item))


def _item(server: Server, snapshot: Snapshot, uri: str, entry: Entry) -> dict[str, Any]:
    return {**described(server, snapshot.lines, entry), "uri": uri}


def _prepare(server: Server, snapshot: Snapshot, params: types.CallHierarchyPrepareParams) -> Any:
    found = name_at(snapshot.document, server.offset(snapshot.lines, params.position))
    own = [entry for entry in entries(snapshot.document) if found and entry.name == found[0].text]
    return [_item(server, snapshot, params.text_document.uri, entry) for entry in own[:1]] or None


def _calls(server: Server, snapshot: Snapshot, uri: str, side: str, calls: dict[Entry, list[Span]]) -> Any:
    return [
        {
            side: _item(server, snapshot, uri, entry),
            "fromRanges": [server.plain_range(snapshot.lines, span) for span in spans],
        }
        for entry, spans in calls.items()
    ]


def _incoming(server: Server, snapshot: Snapshot, params: types.CallHierarchyIncomingCallsParams) -> Any:
    document, calls = snapshot.document, dict[Entry, list[Span]]()
    pending = entries(document)[::-1]
    for use in occurrences(document, Name(Space.SYMBOL, params.item.name)):
        while pending and pending[-1].span.end < use.span.end:
            pending.pop()
        if pending and use.role is OccurrenceRole.USE:
            calls.setdefault(pending[-1], []).append(use.span)
    return _calls(server, snapshot, params.item.uri, "from", calls)


def _outgoing(server: Server, snapshot: Snapshot, params: types.CallHierarchyOutgoingCallsParams) -> Any:
    named = {entry.name: entry for entry in reversed(entries(snapshot.document))}
    calls = calls_from(snapshot.document.source, params.item.name)
    callees = {named[name]: spans for name, spans in calls.items() if name in named}
    return _calls(server, snapshot, params.item.uri, "to", callees)
