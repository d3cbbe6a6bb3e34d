"""A code lens with the file's verdict."""

from lsprotocol import types

from gramlens.lsp.server import Server
from grammar_core.model.findings import InLexer, InRule
from grammar_core.text.edits import Span


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_CODE_LENS)(_lenses)


async def _lenses(server: Server, params: types.CodeLensParams) -> list[types.CodeLens]:
    """It waits for the analysis. Meanwhile an editor goes on showing the last one."""
    squiggles = server.squiggles.get(params.text_document.uri)
    verdict = squiggles and await squiggles.settled_verdict()
    snapshot = await server.snapshot(params.text_document)
    if not verdict or not snapshot:
        return []
    source = snapshot.document.source
    written = [number for number, site in enumerate(source.token_sites) if site.is_written and not site.imported]
    matching = [number for number in written if not snapshot.document.analysis.patterns.spec.rules[number].fragment]
    start = (
        source.locate(InRule(0) if source.rule_blocks else InLexer(matching[0])).start
        if source.rule_blocks or matching
        else 0
    )
    command = "gramlens.showPanel" if server.has_extension else ""
    return [types.CodeLens(server.range(snapshot.lines, Span(start, start)), types.Command(verdict, command))]
