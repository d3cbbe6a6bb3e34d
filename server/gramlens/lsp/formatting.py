"""Formatting of a document and of a range. The editor's tab settings are not used, so that all get the same text."""

from lsprotocol import types

from gramlens.live.open_file import Snapshot
from gramlens.lsp.places import on_unchanged_text
from gramlens.lsp.server import Server
from grammar_core.base.derived import derived
from grammar_core.base.edits import Edit
from grammar_core.editing.terms import Refused
from grammar_core.navigation.formatting import formatted
from grammar_core.project.document import Document


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_FORMATTING)(on_unchanged_text(_format))
    server.feature(types.TEXT_DOCUMENT_RANGE_FORMATTING)(on_unchanged_text(_format))


def _format(
    server: Server, snapshot: Snapshot, params: types.DocumentFormattingParams | types.DocumentRangeFormattingParams
) -> list[types.TextEdit] | None:
    try:
        edits = _edits_of(snapshot.document)
    except Refused:
        return None  # saving must not nag while a rule is half typed
    if isinstance(params, types.DocumentRangeFormattingParams):
        span = server.span(snapshot.lines, params.range)
        edits = [edit for edit in edits if span.start <= edit.end <= span.end]
    return server.text_edits(snapshot.lines, edits)


@derived
def _edits_of(document: Document) -> list[Edit]:
    """A range needs the style of the whole file, so several ranges of one text share the work."""
    return formatted(document)
