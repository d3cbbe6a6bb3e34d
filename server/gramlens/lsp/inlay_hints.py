"""Inlay hints: the symbol that a `$3` stands for."""

from typing import Any

from lsprotocol import types

from gramlens.live.open_file import Snapshot
from gramlens.lsp.places import on_snapshot
from gramlens.lsp.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_INLAY_HINT)(on_snapshot(_hints))


def _hints(server: Server, snapshot: Snapshot, params: types.InlayHintParams) -> Any:
    document, span, hints = snapshot.document, server.span(snapshot.lines, params.range), []
    tree = document.source.tree
    for index in range(max(tree.index_at(span.start), 0), tree.index_at(span.end) + 1):
        base, block = tree.starts[index], tree.blocks[index]
        for use in document.editor_support.values(block):
            is_numbered = block.text[use.span.start : use.span.end].rpartition(">")[2].lstrip("$@").isdigit()
            if is_numbered and span.start <= base + use.span.end <= span.end:
                line, character = snapshot.lines.position(base + use.span.end, server.encoding)
                position = {"line": line, "character": character}
                hints.append(
                    {"position": position, "label": f":{use.target.name or '{…}'}", "kind": types.InlayHintKind.Type}
                )
    return hints
