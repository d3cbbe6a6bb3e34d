"""`textDocument/hover`."""

import asyncio
import re
from contextlib import suppress

from lsprotocol import types

from gramlens.live import jobs
from gramlens.live.open_file import Snapshot
from gramlens.live.results import Explained
from gramlens.live.worker import JobFailed
from gramlens.lsp.help_pages import help_link
from gramlens.lsp.panel_links import conflict_link
from gramlens.lsp.server import Server
from gramlens.views.hover import Hover, hover_at
from gramlens.views.plain import code_block, without_markup
from grammar_core.base.edits import Span
from grammar_core.diagnostics.diagnostic import Diagnostic

_MOST_CONFLICTS = 3
_PATIENCE = 0.02
"""Seconds to wait for an analysis under way. The rest of the hover is not held up for longer."""


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_HOVER)(hover)


async def hover(server: Server, params: types.HoverParams) -> types.Hover | None:
    snapshot, uri = await server.snapshot(params.text_document), params.text_document.uri
    if snapshot is None or uri not in server.files:
        return None
    offset = server.offset(snapshot.lines, params.position)
    file = server.files[uri]
    async with file.turn:
        found = await asyncio.to_thread(hover_at, snapshot.document, offset) or Hover(Span(offset, offset), [])
    sections = [*_conflicts(server, uri, snapshot, offset), *found.sections]
    if found.ranked and snapshot.document.is_whole:
        job = jobs.DescribeSettled(found.ranked, found.marked)
        sections.append(await _from_worker(server, uri, snapshot, job, "What this settles"))
    if found.decision:
        lookahead = await _from_worker(server, uri, snapshot, jobs.DescribeDecision(found.decision), "The lookahead")
        sections.insert(0, lookahead)
    for coverage in server.coverages:
        from gramlens.lsp.gaps import gap_sections  # the engine's coverage is slow to load

        sections[:0] = await gap_sections(coverage, file, offset)
    text = "\n\n---\n\n".join(filter(None, sections))
    if not text:
        return None
    range_ = server.range(snapshot.lines, found.span) if found.span.start < found.span.end else None
    return types.Hover(_markup(server, text), range_)


def _markup(server: Server, markdown: str) -> types.MarkupContent:
    if types.MarkupKind.Markdown in (server.supports("text_document.hover.content_format") or ()):
        return types.MarkupContent(types.MarkupKind.Markdown, markdown)
    plain = re.sub(r"(?m)^`{3,}(?:text)?\n?|(`+) ?(.+?) ?\1|\*\*", lambda found: found[2] or "", markdown)
    return types.MarkupContent(types.MarkupKind.PlainText, plain)


def _conflicts(server: Server, uri: str, snapshot: Snapshot, offset: int) -> list[str]:
    publisher = server.publishers.get(uri)
    results = publisher and publisher.results_for(snapshot)
    if not publisher or not results:
        return []
    shown = (diagnostic for stage in results.findings for diagnostic in publisher.shown[stage])
    here = [diagnostic for diagnostic in shown if diagnostic.place.touches(Span(offset, offset))]
    explained = results.explained
    conflicts = [(found, known) for found in here if found.conflict and (known := explained.get(found.conflict))]
    return [_conflict(server, uri, diagnostic, explained) for diagnostic, explained in conflicts[:_MOST_CONFLICTS]]


def _conflict(server: Server, uri: str, diagnostic: Diagnostic, explained: Explained) -> str:
    """The editor shows the diagnostic's message above this, and that has the two parses in brief."""
    parts = []
    if link := conflict_link(server, uri, diagnostic):
        page = help_link(server, diagnostic.code)
        about = f" · [About {diagnostic.code}]({page})" if page else ""
        parts.append(f"[Show this conflict in the panel]({link}){about}")
    fix = f"\n\nQuick fix: {without_markup(explained.fix)}" if explained.fix else ""
    return "\n\n".join([*parts, code_block(explained.text + fix)])


async def _from_worker(server: Server, uri: str, snapshot: Snapshot, job: jobs.Job[str], what: str) -> str:
    is_ready = uri in server.publishers and server.publishers[uri].has_analysed(snapshot)
    with suppress(TimeoutError, JobFailed):
        async with asyncio.timeout(2 if is_ready else _PATIENCE):
            return await server.worker.ask(uri, snapshot.document, job)
    return f"{what} is still being worked out."
