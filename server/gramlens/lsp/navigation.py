"""Definition, declaration, type definition, references and highlights."""

from collections.abc import Callable
from typing import Any

from lsprotocol import types

from gramlens.live.open_file import Snapshot
from gramlens.lsp.places import locations, on_snapshot
from gramlens.lsp.server import Server
from grammar_core.navigation.names import name_at, occurrences
from grammar_core.navigation.references import Place, declarations, definitions, references, type_definition
from grammar_core.project.document import Document
from grammar_core.syntax.names import Name, OccurrenceRole

_Finder = Callable[[Document, Name, int, Any], list[Place]]
_DEFINING = (OccurrenceRole.DEFINITION, OccurrenceRole.DECLARATION)


def register(server: Server) -> None:
    finders: dict[str, _Finder] = {
        types.TEXT_DOCUMENT_DEFINITION: lambda document, name, offset, _: definitions(document, name, offset),
        types.TEXT_DOCUMENT_DECLARATION: lambda document, name, *_: declarations(document, name),
        types.TEXT_DOCUMENT_TYPE_DEFINITION: lambda document, name, *_: type_definition(document, name),
        types.TEXT_DOCUMENT_REFERENCES: _references,
    }
    for request, find in finders.items():
        server.feature(request)(_leading_to(find))
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)(on_snapshot(_highlights))


def _leading_to(find: _Finder) -> Callable[..., Any]:
    def answer(server: Server, snapshot: Snapshot, params: types.DefinitionParams) -> Any:
        offset = server.offset(snapshot.lines, params.position)
        found = name_at(snapshot.document, offset)
        places = find(snapshot.document, found[0], offset, params) if found else []
        return locations(server, params.text_document.uri, snapshot, places)

    return on_snapshot(answer)


def _references(document: Document, name: Name, offset: int, params: types.ReferenceParams) -> list[Place]:
    places = references(document, name)
    return [place for place in places if params.context.include_declaration or place.occurrence.role not in _DEFINING]


def _highlights(server: Server, snapshot: Snapshot, params: types.DocumentHighlightParams) -> Any:
    document, kinds = snapshot.document, types.DocumentHighlightKind
    found = name_at(document, server.offset(snapshot.lines, params.position))
    prefixes = document.partner.source.token_prefixes if not document.grammar.rules and document.partner else ("",)
    return [
        {
            "range": server.plain_range(snapshot.lines, use.span),
            "kind": kinds.Write if use.role in _DEFINING else kinds.Read,
        }
        for use in (occurrences(document, found[0], prefixes) if found else ())
    ]
