"""Links that open a view in the VS Code extension's panel."""

import json
from urllib.parse import quote

from gramlens.lsp.server import Server
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code


def conflict_link(server: Server, uri: str, diagnostic: Diagnostic) -> str | None:
    """Returns None unless the client is the extension and the diagnostic is a conflict or an ambiguity."""
    if not (server.has_extension and (diagnostic.pair or diagnostic.code == Code.AMBIGUITY) and diagnostic.group):
        return None
    return f"command:gramlens.showConflict?{quote(json.dumps([uri, diagnostic.group.name]), safe='')}"
