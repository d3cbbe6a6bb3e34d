"""The hover and the code action on a gap in a coverage, and the keeping of its input as a test."""

import asyncio
import json
from pathlib import Path
from typing import Any
from urllib.parse import quote

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from gramlens.files import Unusable, create_file
from gramlens.input_files import folder_of, short_name
from gramlens.live import jobs
from gramlens.live.open_file import OpenFile
from gramlens.lsp.places import change_of
from gramlens.lsp.protocol import failure
from gramlens.lsp.shown_coverage import ShownCoverage, gap_id, not_covered
from gramlens.lsp.suites import Suite
from gramlens.views.coverage import label
from gramlens.views.plain import code_block, code_span, printable, without_markup
from grammar_core.base.edits import Edit, Span
from grammar_core.coverage.report import CoverageEntry
from grammar_core.editing.terms import Refused
from grammar_core.project.document import Document

_MOST_IN_A_HOVER, _MOST_IN_A_MENU = 3, 6
_PATIENCE = 3
"""Seconds that a hover waits for the search, and that the editor has to send the text with a new comment."""


async def gap_sections(coverage: ShownCoverage, file: OpenFile, offset: int) -> list[str]:
    gaps = (await coverage.gaps_at(file, Span(offset, offset)))[:_MOST_IN_A_HOVER]
    if not gaps:
        return []
    try:
        document = await coverage.present_document()
    except JsonRpcException:
        return ["This was not covered, but the rules have changed since. Measure the coverage again."]
    await asyncio.wait([coverage.search_for(document, gaps)], timeout=_PATIENCE)
    age = [f"The coverage is out of date. {without_markup(coverage.outdated)}"] if coverage.outdated else []
    searched = (coverage.gaps.get(gap_id(gap), gap) for gap in gaps)
    return ["\n\n".join([*(_section(gap) + _keep_link(coverage, gap) for gap in searched), *map(code_block, age)])]


def _keep_link(coverage: ShownCoverage, gap: CoverageEntry) -> str:
    """Only the VS Code extension can follow it."""
    suite = coverage.suite
    if not (gap.example and coverage.takes_tests and suite.server.has_extension):
        return ""
    target = f"command:gramlens.keepGap?{quote(json.dumps([suite.uri, gap_id(gap)]), safe='')}"
    return f"\n\n[Keep it as a test]({target})"


def _section(gap: CoverageEntry) -> str:
    """The grammar's text may have backticks and brackets, so all that quotes it is set as code."""
    before, _, rest = not_covered(gap).partition("`")
    quoted, _, after = rest.rpartition("`")
    title = f"{before}{code_span(quoted)}{after}."
    if not (example := gap.example):
        why = gap.reason and code_block(without_markup(gap.reason))
        return f"{title} No input was found.\n\n{why}" if why else f"{title} Its input is still being searched for."
    how = ", as token names" * (not example.is_text) + f", from {code_span(example.start)}" * bool(example.start)
    if not example.text:
        return f"{title} The empty input covers it{how}."
    return f"{title} This input covers it{how}:\n\n{code_block(example.text)}"


async def keep_commands(coverage: ShownCoverage, file: OpenFile, span: Span) -> list[types.Command]:
    here = await coverage.gaps_at(file, span, or_on_line=True) if coverage.takes_tests else []
    gaps = [gap for gap in here if not gap.reason][:_MOST_IN_A_MENU]
    titles = (printable(without_markup(f"Keep a test for {label(gap)}")) for gap in gaps)
    return [
        types.Command(title=title, command="gramlens.server.keepGap", arguments=[coverage.suite.uri, gap_id(gap)])
        for title, gap in zip(titles, gaps, strict=True)
    ]


async def keep(coverage: ShownCoverage, key: str) -> dict[str, Any]:
    suite, document = coverage.suite, await coverage.present_document()
    if not coverage.takes_tests:
        raise failure("Not kept: this is a scanner, and its tests belong to a grammar.")
    if key not in coverage.gaps:
        raise failure("Not kept: this is no longer a gap.")
    (gap,) = await coverage.with_examples(document, [coverage.gaps[key]])
    plan = await suite.server.worker.ask(suite.key, document, jobs.PlanKeeping(gap))
    if plan.refusals:
        raise failure(f"Not kept: {plan.refusals[0][1]}.")
    try:
        if (test := plan.tests[0]).path:
            await asyncio.to_thread(create_file, test.path, test.text.encode())
            span, place = Span(0, 0), f"as {short_name(test.path, folder_of(document))}"
        else:
            await _apply(suite, document, edit := plan.edits[0])
            span, line = Span(edit.start, edit.start), document.lines.position(edit.start)[0] + 1
            place = f"as a comment at {document.base_name}:{line}"
    except (Unusable, Refused) as reason:
        raise failure(f"Not kept: {reason}.") from None
    coverage.gaps.pop(key, None)
    uri = Path(test.path).as_uri() if test.path else suite.key
    location = {"uri": uri, "range": suite.server.plain_range(document.lines, span)}
    message = " ".join([f"Kept {place}.", *test.measurement.caveats[:1]])
    return {"message": without_markup(message), "location": location}


async def _apply(suite: Suite, document: Document, edit: Edit) -> None:
    """Waits until the editor's text has the comment, since the coverage is then measured again."""
    server, opened = suite.server, suite.opened
    if not server.supports("workspace.apply_edit"):
        raise Refused("this editor takes no edits from the server")
    if suite.look(suite.path) != document.text:
        raise Refused("the text has changed meanwhile")
    own = opened and (opened.uri, opened.version, opened.lines, [edit])
    change = own or change_of(server, suite.path, document.text, [edit])
    params = types.ApplyWorkspaceEditParams(server.workspace_edit([change]), "Keep a test")
    if not (await server.workspace_apply_edit_async(params)).applied:
        raise Refused("the editor refused the edit")
    try:
        async with asyncio.timeout(_PATIENCE):
            while edit.text.strip() not in str(suite.look(suite.path)):
                await asyncio.sleep(0.02)
    except TimeoutError:
        raise failure(f"The editor was asked to add a comment to {document.base_name}, and has not shown it.") from None
