"""`gramlens check`: the diagnostics of files and folders."""

import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from gramlens.cli import loading
from gramlens.cli.progress import with_progress
from gramlens.cli.terminal import FINE, FOUND, UNUSABLE, complain, print_json, say, wants_colour
from gramlens.files import Unusable
from gramlens.views.check_formats import Refusal, Report, as_annotations, as_json, as_sarif
from gramlens.views.messages import message_text
from gramlens.views.verdict import verdict_line, with_refusal
from grammar_core.base.lines import Lines, line_end
from grammar_core.base.wording import counted, joined
from grammar_core.model.findings import Code, Severity
from grammar_core.project.document import Document
from grammar_core.syntax.diagnostics import TextDiagnostic

_Results = list[Report | Refusal]
"""Of one grammar, and of its input files."""
_INPUT = "input"
"""What stands for the dialect of an input file."""
_WORTH_A_POOL = 200_000
"""Bytes beside the largest file. Below this, starting processes takes longer than it saves."""
_latest: list[Document] = []
"""Freeing a large document takes 10 ms, which is wasted on the last one before the process ends."""


def configure(parser: ArgumentParser) -> None:
    loading.add_paths(parser)
    loading.add_options(parser, ("github", "sarif"))
    levels = (*(each.value for each in Severity), "never")
    parser.add_argument("--fail-on", choices=levels, default="warning", help="the least severity that fails (warning)")
    parser.add_argument("--hints", action="store_true", help="print hints too, and not just their number")
    parser.add_argument("--allow-empty", action="store_true", help="let an empty file pass even if it is named")


def run(arguments: Namespace) -> int:
    paths, refusals = loading.paths_of(arguments)
    results = list(chain.from_iterable(with_progress(_reports(paths, arguments), "Checking", len(paths))))
    reports = [result for result in results if isinstance(result, Report)]
    refusals += [result for result in results if isinstance(result, Refusal)]
    for refusal in refusals:
        complain(refusal.message)
    if arguments.format == "json":
        print_json({"files": [*map(as_json, reports)], "refused": [each._asdict() for each in refusals]})
    elif arguments.format == "sarif":
        print_json(as_sarif([_shown(report, arguments) for report in reports], refusals))
    elif arguments.format == "github":
        for annotation in as_annotations([_shown(report, arguments) for report in reports], refusals):
            print(annotation)
    else:
        for report in reports:
            _print(report, _shown(report, arguments).grouped)
    failing = [*Severity][: [*Severity].index(arguments.fail_on) + 1] if arguments.fail_on != "never" else []
    if refusals:
        return UNUSABLE
    return FOUND if any(_fails(each, failing) for report in reports for each in report.diagnostics) else FINE


def _fails(diagnostic: TextDiagnostic, failing: list[Severity]) -> bool:
    """What was left unchecked may hide an error, so that warning fails even where others pass."""
    if diagnostic.code in (Code.LIMIT_REACHED, Code.CHECK_FAILED) and diagnostic.severity is Severity.WARNING:
        return bool(failing)
    return diagnostic.severity in failing


def _report(path: str, may_be_empty: bool, method: str | None, dialect: str | None, numbering: str | None) -> _Results:
    try:
        _, document = loading.load(path, method, dialect, may_be_empty, numbering)
    except Unusable as fault:
        return [Refusal(path, str(fault))]
    _latest[:] = [document]
    if not document.text.strip():
        return [Report(path, document.dialect.name, document.text, {}, "empty, so not checked", [], [])]
    diagnostics = document.diagnostics()
    verdict = with_refusal(verdict_line(document.analysis) if document.is_whole else "", diagnostics)
    grouped = [each.shown for each in document.reporter.grouped(diagnostics)]
    report = Report(path, document.dialect.name, document.text, document.counts(), verdict, diagnostics, grouped)
    return _with_inputs(report, document) if document.settings.inputs else [report]


def _with_inputs(report: Report, document: Document) -> _Results:
    from gramlens.input_files import input_files_of, run_input_files

    if not input_files_of(document):
        return [report]
    if not document.is_whole:
        return [report._replace(verdict="its input files were not run")]
    results = run_input_files(document)
    inputs = [
        Report(_as_given(path), _INPUT, text, {}, "", [diagnostic], [diagnostic])
        for path, text, diagnostic in results.failures
    ]
    refusals = [Refusal(report.path, each) for each in results.refusals]
    return [*inputs, *refusals, report._replace(verdict="; ".join(filter(None, (report.verdict, results.summary))))]


def _as_given(path: str) -> str:
    """Annotations and code scanning want a path from the folder of the checkout."""
    return str(Path(path).relative_to(Path.cwd())) if Path(path).is_relative_to(Path.cwd()) else path


def _reports(paths: list[str], arguments: Namespace) -> Iterator[_Results]:
    named = set(arguments.paths)
    may_be_empty = [arguments.allow_empty or path not in named for path in paths]
    work = partial(_report, method=arguments.method, dialect=arguments.dialect, numbering=arguments.numbering)
    sizes = [Path(path).stat().st_size for path in paths if os.path.isfile(path)]  # noqa: PTH113 - it never raises
    cores = min(os.cpu_count() or 1, len(paths), 32)
    if cores < 2 or len(sizes) < len(paths) or sum(sizes) - max(sizes) < _WORTH_A_POOL:
        yield from map(work, paths, may_be_empty)
        return
    import gc
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    with ProcessPoolExecutor(cores, get_context("spawn"), gc.set_threshold, gc.get_threshold()) as pool:
        yield from pool.map(work, paths, may_be_empty)


def _shown(report: Report, arguments: Namespace) -> Report:
    if arguments.hints or arguments.fail_on == Severity.HINT:
        return report
    diagnostics, grouped = (
        [each for each in found if each.severity is not Severity.HINT] for found in (report.diagnostics, report.grouped)
    )
    return report._replace(diagnostics=diagnostics, grouped=grouped)


def _print(report: Report, shown: list[TextDiagnostic]) -> None:
    ends = [span.end for each in shown for span in (each.span, *(span for span, _ in each.related))]
    # Only the lines up to the last place are indexed, since a large file often has just a note near its top.
    lines, colour = Lines(report.text[: line_end(report.text, max(ends, default=0))]), wants_colour()
    for diagnostic in shown:
        print(message_text(report.path, lines, diagnostic, colour))
    if report.dialect == _INPUT:
        return
    tally = Counter(each.severity for each in report.grouped)
    found = [counted(tally[each], "note" if each is Severity.INFORMATION else each) for each in Severity if tally[each]]
    hidden = " (see --hints)" if len(shown) < len(report.grouped) else ""
    parts = (report.verdict, joined(found) + hidden)
    say(f"{report.path}: {'; '.join(filter(None, parts)) or 'no problems'}")
