"""Publishes diagnostics, and shows the progress of work that takes long."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from functools import partial
from typing import Any
from uuid import uuid4

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from gramlens.live.open_file import OpenFile
from gramlens.lsp.help_pages import help_link
from gramlens.lsp.panel_links import conflict_link
from gramlens.lsp.server import Server
from gramlens.views.messages import whole_message
from gramlens.views.plain import without_markup
from grammar_core.base.lines import Lines
from grammar_core.diagnostics.causes import LostSentence, Unclosed, UnknownName
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic
from grammar_core.dialects.other_tools import OtherTool
from grammar_core.model.codes import Code, Severity

SEVERITIES = {severity: number for number, severity in enumerate(Severity, 1)}
_FADED = (Code.UNREACHABLE_RULE, Code.UNUSED_TOKEN, Code.UNUSED_DEFINITION, Code.UNUSED_CONDITION)
_SECONDS_BEFORE_PROGRESS = 1


def as_json(server: Server, uri: str, lines: Lines, diagnostics: list[Diagnostic]) -> list[dict[str, Any]]:
    with_related = server.supports("text_document.publish_diagnostics.related_information")
    with_tags = server.supports("text_document.publish_diagnostics.tag_support")
    with_data = server.supports("text_document.publish_diagnostics.data_support")
    with_pages = server.supports("text_document.publish_diagnostics.code_description_support")
    range_of = partial(server.plain_range, lines)
    result = []
    for diagnostic in diagnostics:
        entry: dict[str, Any] = {
            "range": range_of(diagnostic.place),
            "severity": SEVERITIES[diagnostic.severity],
            "code": diagnostic.code,
            "source": "gramlens",
            "message": whole_message(diagnostic),
        }
        if with_related and diagnostic.related:
            entry["relatedInformation"] = [
                {"location": {"uri": uri, "range": range_of(span)}, "message": without_markup(note)}
                for span, note in diagnostic.related
            ]
        # A hover puts the notes before its own links, and a large group has enough to push those out of sight.
        if with_pages and (page := conflict_link(server, uri, diagnostic) or help_link(server, diagnostic.code)):
            entry["codeDescription"] = {"href": page}
        if with_tags and diagnostic.code in _FADED:
            entry["tags"] = [types.DiagnosticTag.Unnecessary]
        if with_tags and diagnostic.code == Code.DEPRECATED:
            entry["tags"] = [types.DiagnosticTag.Deprecated]
        if with_data and (data := _data_of(diagnostic.cause)):
            entry["data"] = data
        result.append(entry)
    return result


def _data_of(cause: Cause) -> dict[str, object] | None:
    """What editors may match on. These names are public, so they are not taken from the classes."""
    match cause:
        case UnknownName(name, guess):
            return {"cause": "unknown-name", "name": name, "guess": guess or None}
        case Unclosed(opener, closer):
            return {"cause": "unclosed", "opener": opener, "closer": closer}
        case LostSentence(tokens, start):
            return {"cause": "lost-sentence", "tokens": tokens, "start": start or None}
        case OtherTool(tool):
            return {"cause": "other-tool", "tool": tool or None, "languages": cause.languages}
    return None


class LspClient:
    """The `Client` that is reached over LSP."""

    def __init__(self, server: Server) -> None:
        self.server = server

    def publish(self, file: OpenFile, diagnostics: list[Diagnostic]) -> None:
        entries = as_json(self.server, file.uri, file.lines, diagnostics)
        self.server.publish(file.uri, file.uri, entries, file.version)

    def show_verdict(self, file: OpenFile, verdict: str) -> None:
        server = self.server
        if server.has_extension:
            notice = {"uri": file.uri, "verdict": verdict, "isScanner": file.is_scanner}
            server.protocol.notify_plainly("gramlens/verdict", notice)
        if server.supports("workspace.code_lens.refresh_support"):
            server.workspace_code_lens_refresh(None)

    def tell_once(self, message: str) -> None:
        self.server.tell_once(message)

    @asynccontextmanager
    async def progress(
        self, title: str, cancel: Callable[[], object], work: str = "analysis"
    ) -> AsyncIterator[Callable[[str, int], None]]:
        """Gives a function to call with the stage and the percentage done. Editors see `work` in the token."""
        progress, token = self.server.work_done_progress, f"{work}/{uuid4()}"
        showing = self.server.spawn(self._show(token, title, cancel))

        def report(stage: str, percent: int) -> None:
            if token in progress.tokens:
                progress.report(token, types.WorkDoneProgressReport(message=stage, percentage=percent))

        try:
            yield report
        finally:
            showing.cancel()

    async def _show(self, token: str, title: str, cancel: Callable[[], object]) -> None:
        """Shows the progress notice until the work ends or the user cancels it."""
        await asyncio.sleep(_SECONDS_BEFORE_PROGRESS)
        if not self.server.supports("window.work_done_progress"):
            return
        progress, params = self.server.work_done_progress, types.WorkDoneProgressCreateParams(token)
        try:
            await asyncio.shield(self.server.window_work_done_progress_create_async(params))
        except JsonRpcException:
            return
        progress.begin(token, types.WorkDoneProgressBegin(title, cancellable=True))
        try:
            await asyncio.wait([asyncio.wrap_future(progress.tokens[token])])
            cancel()
        finally:
            progress.end(token, types.WorkDoneProgressEnd())
            del progress.tokens[token]
