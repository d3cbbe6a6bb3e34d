"""The way from a diagnostic's code to its page of the manual."""

import json
import re
from typing import Any
from urllib.parse import quote

from pygls.exceptions import JsonRpcInvalidParams

from gramlens.lsp.server import Server
from gramlens.views.manual import page_of_code
from grammar_core.dialects.catalogue import all_codes

_LINK_WITHIN_THE_MANUAL = re.compile(r"\[([^\[\]]+)\]\([\w/]+\.md[^)]*\)")
"""Such a link would lead nowhere, since the client has only this page."""


def register(server: Server) -> None:
    server.command("gramlens.server.help")(_page)


def _page(*arguments: Any) -> str:
    if len(arguments) != 1 or arguments[0] not in all_codes():
        raise JsonRpcInvalidParams("The argument must be a diagnostic's code.")
    code = arguments[0]
    # Beside an editor the page is narrow, and the code after an example's underline would wrap.
    page = page_of_code(code).replace(f"^ {code}\n", "^\n")
    return _LINK_WITHIN_THE_MANUAL.sub(r"\1", page)


def help_link(server: Server, code: str) -> str | None:
    """The extension renders the page. Any other client is led to a file of Markdown."""
    if server.supports_experimental("gramlensHelpCommand"):
        return f"command:gramlens.showHelp?{quote(json.dumps([code]), safe='')}"
    return server.pages.uri_of(code)
