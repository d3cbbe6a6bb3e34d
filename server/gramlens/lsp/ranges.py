"""Folding and selection ranges."""

from typing import Any

from lsprotocol import types

from gramlens.live.open_file import Snapshot
from gramlens.lsp.places import on_snapshot
from gramlens.lsp.server import Server
from grammar_core.navigation.outline import folds, selections


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)(on_snapshot(_folding))
    server.feature(types.TEXT_DOCUMENT_SELECTION_RANGE)(on_snapshot(_selection))


def _folding(server: Server, snapshot: Snapshot, params: types.FoldingRangeParams) -> Any:
    found: dict[int, dict[str, Any]] = {}
    for span, is_comment in folds(snapshot.document.source):
        first, last = snapshot.lines.position(span.start)[0], snapshot.lines.position(max(span.end - 1, 0))[0]
        if first < last:
            found.setdefault(first, {"startLine": first, "endLine": last} | ({"kind": "comment"} if is_comment else {}))
    return [found[line] for line in sorted(found)][: server.supports("text_document.folding_range.range_limit")]


def _selection(server: Server, snapshot: Snapshot, params: types.SelectionRangeParams) -> Any:
    result = []
    for position in params.positions:
        chain = None
        for span in selections(snapshot.document.source, server.offset(snapshot.lines, position)):
            chain = types.SelectionRange(server.range(snapshot.lines, span), chain)
        result.append(chain)
    return result
