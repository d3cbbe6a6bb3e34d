"""Inlay hints: the symbol that a `$3` stands for, and the type of a rule."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from lsprotocol import types

from gramlens.live.open_file import Snapshot
from gramlens.lsp.places import on_snapshot
from gramlens.lsp.server import Server
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Block


class BlockHint(NamedTuple):
    offset: int
    label: str
    tooltip: str | None = None


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_INLAY_HINT)(on_snapshot(_hints))


def _hints(server: Server, snapshot: Snapshot, params: types.InlayHintParams) -> Any:
    document, span, hints = snapshot.document, server.span(snapshot.lines, params.range), []
    tree = document.source.tree
    for index in range(max(tree.index_at(span.start), 0), tree.index_at(span.end) + 1):
        for offset, label, tooltip in _in_block(document, tree.blocks[index]):
            if span.start <= tree.starts[index] + offset <= span.end:
                line, character = snapshot.lines.position(tree.starts[index] + offset, server.encoding)
                position = {"line": line, "character": character}
                hint = {"position": position, "label": label, "kind": types.InlayHintKind.Type}
                hints.append(hint | {"tooltip": tooltip} if tooltip else hint)
    return hints


def _in_block(document: Document, block: Block) -> Iterator[BlockHint]:
    head = block.node.first(Kind.HEAD)
    if head and (tag := document.source.types.get(head.name)):
        yield BlockHint(head.end, f"<{tag}>")
    for use in document.editor_support.values(block):
        is_numbered = block.text[use.span.start : use.span.end].rpartition(">")[2].lstrip("$@").isdigit()
        if is_numbered and not block.is_guessed_at(use.span.start):
            yield BlockHint(use.span.end, f":{use.target.name or '{…}'}", use.type and f"Type: {use.type}")
