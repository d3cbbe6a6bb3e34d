"""`textDocument/completion`."""

import re
from typing import Any

from lsprotocol import types

from gramlens.live.open_file import Snapshot
from gramlens.lsp.places import on_snapshot
from gramlens.lsp.server import Server
from grammar_core.navigation.completion import completions
from grammar_core.navigation.outline import SymbolKind

_SNIPPET_SYNTAX = re.compile(r"\$\{\d:([^}]*)\}|\$\d|\\(\\)")
_Kind = types.CompletionItemKind
_KINDS = {
    SymbolKind.RULE: _Kind.Function,
    SymbolKind.TOKEN: _Kind.Value,
    SymbolKind.DEFINITION: _Kind.Variable,
    SymbolKind.CONDITION: _Kind.Module,
}


def register(server: Server) -> None:
    options = types.CompletionOptions(trigger_characters=[*"%$@<{[\\>"])
    server.feature(types.TEXT_DOCUMENT_COMPLETION, options)(on_snapshot(_complete))


def _complete(server: Server, snapshot: Snapshot, params: types.CompletionParams) -> Any:
    span, found = completions(snapshot.document, server.offset(snapshot.lines, params.position))
    if params.context and params.context.trigger_character in ("{", "[", ">"):
        # These characters mostly open or close something else, and a menu would then swallow the next Enter.
        found = [(offer, sort) for offer, sort in found if sort is SymbolKind.DEFINITION or offer.typed == "->"]
    snippets = server.supports("text_document.completion.completion_item.snippet_support")
    shows_beside_label = server.supports("text_document.completion.completion_item.label_details_support")
    range_, items = server.plain_range(snapshot.lines, span), []
    for offer, sort in found:
        text = offer.text or offer.label
        item: dict[str, Any] = {"label": offer.label, "kind": _KINDS[sort] if sort else _Kind.Keyword}
        if offer.is_word:
            item["kind"] = _Kind.Text
        if offer.text:
            item |= {"kind": _Kind.Snippet, "insertTextFormat": 2 if snippets else 1}
            text = text if snippets else _SNIPPET_SYNTAX.sub(lambda found: found[1] or found[2] or "", text)
        if offer.help:
            item["detail"] = offer.help.replace("`", "")
        if offer.help and shows_beside_label:  # a `detail` shows only for the selected item, and at first none is
            item["labelDetails"] = {"description": item["detail"]}
        item["filterText"] = offer.typed or offer.label  # without it Neovim filters nothing out
        items.append(item | {"textEdit": {"range": range_, "newText": text}})
    return items
