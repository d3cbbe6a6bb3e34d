"""A code lens with the file's verdict."""

from lsprotocol import types

from gramlens.live.squiggles import verdict_span
from gramlens.lsp.server import Server
from grammar_core.base.edits import Span


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_CODE_LENS)(_lenses)


async def _lenses(server: Server, params: types.CodeLensParams) -> list[types.CodeLens]:
    """The answer waits for the analysis, unless that is slow and the editor can be told to ask again."""
    publisher = server.publishers.get(params.text_document.uri)
    can_refresh = server.supports("workspace.code_lens.refresh_support")
    verdict = publisher and await publisher.settled_verdict(wait_for_slow=not can_refresh)
    if not publisher or not verdict:
        return []
    snapshot = await publisher.file.snapshot()
    start = verdict_span(snapshot.document).start
    command = "gramlens.showPanel" if server.has_extension else ""
    return [types.CodeLens(server.range(snapshot.lines, Span(start, start)), types.Command(verdict, command))]
