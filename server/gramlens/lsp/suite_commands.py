"""The commands behind an editor's views of tests and coverage. The grammar need not be open."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable
from contextlib import aclosing, nullcontext
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams, JsonRpcRequestCancelled

from gramlens.live import jobs
from gramlens.live.results import SuiteDone, SuiteOutcome, SuiteResult
from gramlens.live.suite import tests_of
from gramlens.live.worker import JobFailed
from gramlens.lsp.diagnostics import LspClient
from gramlens.lsp.protocol import failure
from gramlens.lsp.server import Server
from gramlens.lsp.suites import Suite, suite_of
from gramlens.lsp.tested_grammars import has_tests
from gramlens.views.plain import printable, without_markup
from grammar_core.base.lines import Lines
from grammar_core.base.wording import counted
from grammar_core.project.document import Document

_Progress = Callable[[str, int], None]
_Held = list[dict[str, Any]] | None
"""If given, it collects the results, and they are not sent one by one."""


def register(server: Server) -> None:
    commands = {
        "tests": _tests,
        "runTests": _run_tests,
        "cancelTests": _cancel_tests,
        "updateTree": _update_tree,
        "keepGap": _keep_gap,
        "clearCoverage": _clear_coverage,
    }
    for name, command in commands.items():
        server.command(f"gramlens.server.{name}")(_on_suite(server, command))


async def suite_actions(server: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    """The actions that keep the gaps here. An editor without views of tests also gets one that measures."""
    if not (file := server.files.get(params.text_document.uri)):
        return []
    lines, commands = file.lines, list[types.Command]()
    for coverage in server.coverages:
        from gramlens.lsp.gaps import keep_commands  # the engine's coverage is slow to load

        commands += await keep_commands(coverage, file, server.span(lines, params.range))
    actions = [types.CodeAction(command.title, types.CodeActionKind.QuickFix, command=command) for command in commands]
    if not server.supports_experimental("gramlensTests") and has_tests(file.full_path, file.settings, lines.text):
        title, arguments = "Run the tests, and show their gaps", [file.uri, {"coverage": True}]
        command = types.Command(title=title, command="gramlens.server.runTests", arguments=arguments)
        actions.append(types.CodeAction(title, types.CodeActionKind.Source, command=command))
    return actions


def _on_suite(server: Server, command: Callable[[Suite, Any], Awaitable[Any]]) -> Callable[..., Any]:
    async def handler(*arguments: Any) -> Any:
        uri, argument, *_ = *arguments, None, None
        try:
            return await command(await suite_of(server, uri), argument)
        except asyncio.CancelledError:  # pygls would leave a cancelled command unanswered
            raise JsonRpcRequestCancelled("The run was cancelled.") from None
        except (JobFailed, OSError) as fault:
            raise failure(f"gramlens could not do that: {str(fault) or 'its analysis was stopped'}") from None

    return handler


async def _tests(suite: Suite, _: object) -> dict[str, Any]:
    return await suite.listing()


async def _run_tests(suite: Suite, options: Any) -> Any:
    options = {} if options is None else options
    ids = options.get("ids") if isinstance(options, dict) else ""
    if not (ids is None or isinstance(ids, list)):
        raise JsonRpcInvalidParams("The second argument is an object, whose `ids` are a list.")
    job = jobs.RunTests(None if ids is None else frozenset(map(str, ids)), bool(options.get("coverage")))
    answer = await suite.start(_run(suite, job, bool(options.get("examples")), options.get("run")))
    if not suite.server.supports_experimental("gramlensTests"):  # such an editor shows no command's answer
        covered = f"; {answer['coverage']['summary']}" if answer["coverage"] else ""
        suite.server.tell(" ".join([f"{answer['summary']}{covered}.", *answer["refusals"][:1]]), types.MessageType.Info)
    return answer


async def _run(suite: Suite, job: jobs.RunTests, finds_examples: bool, name: object, held: _Held = None) -> Any:
    await suite.poll()
    document = await suite.read()
    if not document.is_whole:
        raise failure(f"The tests were not run, because {document.base_name} has a syntax error, or no rule.")
    basis, client, last = await suite.basis(document), LspClient(suite.server), None
    notice = client.progress(f"Testing {document.base_name}", suite.cancel, "tests")
    async with notice if name is None else nullcontext() as report:

        def progress(title: str, percent: int) -> None:
            nonlocal last
            if last != (title, percent):
                last = title, percent
                suite.notify("testing", run=name, title=title, percent=percent)
                if report:
                    report(title, percent)

        try:
            outcomes, done = await _results(suite, document, job, progress, name, held)
            coverage = shown = None
            if done.report:
                from gramlens.lsp.shown_coverage import ShownCoverage  # the engine's coverage is slow to load

                coverage = await asyncio.to_thread(ShownCoverage, suite, document, done, job, finds_examples)
                await coverage.with_examples(document, coverage.outer_gaps() if finds_examples else (), progress)
                shown = await asyncio.to_thread(coverage.as_json)
        finally:
            suite.ran_on = basis  # a run that is cancelled has sent results too
    if coverage:
        suite.show(coverage)
    others = "".join(
        f", {outcomes[outcome]:,} {outcome}"
        for outcome in (SuiteOutcome.FAILED, SuiteOutcome.SKIPPED)
        if outcomes[outcome]
    )
    summary = f"{outcomes[SuiteOutcome.PASSED]:,} of {counted(outcomes.total(), 'test')} passed{others}"
    caveats = done.report.caveats if done.report else ()
    return {
        "uri": suite.uri,
        "summary": summary if outcomes else "No test was run",
        "refusals": [printable(without_markup(sentence)) for sentence in (*done.refusals, *caveats)],
        "coverage": shown,
    }


async def _results(
    suite: Suite, document: Document, job: jobs.RunTests, progress: _Progress, name: object, held: _Held
) -> tuple[Counter[SuiteOutcome], SuiteDone]:
    outcomes, total = Counter[SuiteOutcome](), 0
    async with aclosing(suite.server.worker.run(suite.key, document, job)) as steps:
        async for step in steps:
            if isinstance(step, SuiteDone):
                return outcomes, step
            if isinstance(step, int):
                total = step
            else:
                outcomes[step.outcome] += 1
                result = await _as_json(suite, document, step)
                if held is None:
                    suite.notify("testResults", run=name, results=[result])
                else:
                    held.append(result)
            progress("Running the tests", 100 * outcomes.total() // (total or 1))
    raise AssertionError("a run ends with its report")


async def _as_json(suite: Suite, document: Document, result: SuiteResult) -> dict[str, Any]:
    test, (expected, actual), location = result.test, result.trees or (None, None), None
    if result.outcome is not SuiteOutcome.PASSED:
        lines = Lines(result.text) if test.file else document.lines
        range_ = await asyncio.to_thread(suite.server.plain_range, lines, result.span)
        location = {"uri": suite.uri_of(test.file.path if test.file else suite.path), "range": range_}
    fields = {"id": test.id, "outcome": result.outcome.value, "message": without_markup(result.message)}
    return fields | {"location": location, "expected": expected, "actual": actual}


async def _cancel_tests(suite: Suite, _: object) -> None:
    suite.cancel()


async def _clear_coverage(suite: Suite, _: object) -> None:
    if suite.coverage and suite.coverage.renewal:
        suite.coverage.renewal.cancel()
    suite.show(None)


async def _update_tree(suite: Suite, id_: object) -> dict[str, str]:
    document = await suite.read()
    tests = await asyncio.to_thread(tests_of, document, [])
    if not (file := next((test.file for test in tests if test.id == id_), None)):
        raise failure(f"{document.base_name} has a syntax error, or no such input file.")
    is_done, message = await suite.server.worker.ask(suite.key, document, jobs.UpdateTree(file))
    if not is_done:
        raise failure(message)
    await suite.poll()
    return {"message": without_markup(message)}


async def _keep_gap(suite: Suite, id_: object) -> dict[str, Any]:
    """The outcome is also shown as a message, since a code action's answer is not."""
    from gramlens.lsp.gaps import keep

    try:
        if not (coverage := suite.coverage):
            raise failure("Not kept: the coverage has been cleared. Measure it again.")
        before = await suite.listing()
        answer = await keep(coverage, str(id_))
    except JsonRpcException as refusal:
        suite.server.tell(refusal.message)
        return {"message": refusal.message, "location": None}
    suite.server.tell(answer["message"], types.MessageType.Info)
    old, new = ({test["id"] for test in listing["tests"]} for listing in (before, await suite.listing()))
    suite.notify("testsChanged")
    if coverage := suite.coverage:  # it may have been cleared or replaced meanwhile
        if coverage.job.ids is not None:
            coverage.job = jobs.RunTests(coverage.job.ids | (new - old), True)
        coverage.renewal = suite.start(_measure_again(suite, coverage.job, coverage.has_examples))
    return answer


async def _measure_again(suite: Suite, job: jobs.RunTests, finds_examples: bool) -> None:
    """If this fails, the editor has still been told that its coverage is out of date."""
    results: list[dict[str, Any]] = []
    try:
        answer = await _run(suite, job, finds_examples, None, results)
        suite.notify("coverage", coverage=answer["coverage"], results=results)
    except (JsonRpcException, JobFailed, OSError) as fault:
        suite.server.report_server_error(fault, suite)
