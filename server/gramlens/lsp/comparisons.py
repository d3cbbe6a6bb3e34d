"""Compares an open file with an earlier version when that is asked for, and keeps a sentence as a comment."""

import asyncio
from contextlib import aclosing
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException, JsonRpcInvalidParams, JsonRpcRequestCancelled

from gramlens.live import jobs
from gramlens.live.open_file import OpenFile, Snapshot
from gramlens.live.results import ComparisonProgress
from gramlens.live.worker import JobFailed, WorkerLost
from gramlens.lsp.diagnostics import LspClient
from gramlens.lsp.server import Server
from gramlens.views.compared import SAVED, Compared, input_of
from gramlens.views.plain import without_markup
from grammar_core.base.edits import apply_edits
from grammar_core.comparison.example_comments import claims_for


async def diff(server: Server, file: OpenFile, base: str, _: str) -> dict[str, object]:
    """It takes the place of any comparison of the file that is under way."""
    await cancel_diff(server, file)
    asked = file.compared = Compared(base or SAVED, file.lines.text, {})
    task = file.comparing = asyncio.create_task(_compare(server, file, asked))
    try:
        compared = await task
    except asyncio.CancelledError:  # pygls would leave a cancelled command unanswered
        raise JsonRpcRequestCancelled("The comparison was cancelled.") from None
    except (WorkerLost, JobFailed) as fault:
        compared = asked._replace(fault=f"The comparison did not finish: {str(fault) or 'its process was stopped'}.")
    finally:
        if file.comparing is task:
            file.comparing = file.compared = None
    file.compared = compared
    if compared.fault:
        raise _failure(compared.fault)
    return await server.worker.ask(file.uri, (await file.snapshot()).document, jobs.RenderComparison(compared))


async def cancel_diff(server: Server, file: OpenFile, *_: str) -> None:
    if file.comparing:
        file.comparing.cancel()
        file.comparing = file.compared = None


async def _compare(server: Server, file: OpenFile, asked: Compared) -> Compared:
    task, snapshot = asyncio.current_task(), await _with_its_scanner(file)
    assert task
    if snapshot.is_too_large:
        return asked._replace(fault=f"Not compared. {file.name} is over the setting `limits.file-size`.")
    async with (
        LspClient(server).progress(f"Comparing {file.name}", task.cancel) as report,
        aclosing(server.worker.run(file.uri, snapshot.document, jobs.Compare(asked.base))) as steps,
    ):
        async for step in steps:
            if not isinstance(step, ComparisonProgress):
                return step
            report(*step)
            if server.has_extension:
                server.protocol.notify_plainly("gramlens/comparing", {"uri": file.uri, **step._asdict()})
    raise AssertionError("a comparison ends with its result")


async def _with_its_scanner(file: OpenFile) -> Snapshot:
    """The worker sees only the files that have been read here."""
    snapshot = await file.snapshot()
    await asyncio.to_thread(lambda: snapshot.document.scanner)
    return snapshot


async def keep(server: Server, file: OpenFile, claim: str, sentence: str) -> dict[str, Any]:
    """The edit is made for the present text, which may be newer than the comparison."""
    compared = file.compared
    differences = compared.result.differences if compared and compared.result else ()
    claims = next((claims_for(each) for each in differences if input_of(each) == sentence), {})
    if not compared or claim not in claims:
        raise JsonRpcInvalidParams("The last comparison has no such sentence to keep. Compare again.")
    snapshot = await _with_its_scanner(file)
    is_fresh = compared.is_of(snapshot.document)
    job = jobs.KeepSentence(claim, sentence, claims[claim] if is_fresh else None)
    kept = await server.worker.ask(file.uri, snapshot.document, job)
    if isinstance(kept, str):
        raise _failure(f"Not kept: {kept}.")
    if server.files.get(file.uri) is not file or not file.is_current(snapshot):
        raise JsonRpcContentModified("Not kept: the text has changed meanwhile.")
    if is_fresh and file.compared is compared:
        file.compared = compared._replace(
            commented=(*compared.commented, apply_edits(snapshot.lines.text, [kept.edit]))
        )
    line = snapshot.lines.position(kept.edit.start)[0] + 1
    outcome = f"It fails. {kept.failure}" if kept.failure else "It passes."
    edit = server.workspace_edit([(file.uri, snapshot.version, server.text_edits(snapshot.lines, [kept.edit]))])
    return {"edit": edit, "message": without_markup(f"Kept at line {line}. {outcome}")}


def _failure(message: str) -> JsonRpcException:
    return JsonRpcException(without_markup(message), types.LSPErrorCodes.RequestFailed)
