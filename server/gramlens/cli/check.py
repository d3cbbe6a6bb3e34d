"""`gramlens check`: the diagnostics of files and folders."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from gramlens.cli import loading
from gramlens.cli.terminal import FINE, FOUND, UNUSABLE, complain, print_json, say, wants_colour
from gramlens.files import STANDARD_INPUT, Unusable
from gramlens.views.messages import message_text
from gramlens.views.verdict import verdict_line
from grammar_core.dialects import dialect_of_file
from grammar_core.model.findings import Severity
from grammar_core.model.method import Method
from grammar_core.syntax.source import Diagnostic
from grammar_core.text.edits import Span
from grammar_core.text.lines import Lines
from grammar_core.text.wording import counted, joined

_WORTH_A_POOL = 200_000
"""Bytes beside the largest file. Below this, starting processes takes longer than it saves."""


class Report(NamedTuple):
    path: str
    dialect: str
    text: str
    methods: dict[Method, dict[str, int]]
    verdict: str
    diagnostics: list[Diagnostic]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help=f"files, folders, or {STANDARD_INPUT} for standard input"
    )
    loading.add_options(parser)
    parser.add_argument("--hints", action="store_true", help="print hints too, and not just their number")


def run(arguments: Namespace) -> int:
    paths = list(dict.fromkeys(file for path in arguments.paths for file in _files_in(path)))
    results = list(_with_progress(_reports(paths, arguments), len(paths)))
    reports = [result for result in results if isinstance(result, Report)]
    for result in results:
        if isinstance(result, Unusable):
            complain(str(result))
    if arguments.format == "json":
        print_json({"files": [_as_json(report) for report in reports]})
    else:
        for report in reports:
            _print(report, arguments.hints)
    loud = any(each.severity in (Severity.ERROR, Severity.WARNING) for report in reports for each in report.diagnostics)
    return UNUSABLE if len(reports) < len(results) else FOUND if loud else FINE


def _files_in(path: str) -> list[str]:
    if path == STANDARD_INPUT or not os.path.isdir(path):  # noqa: PTH112 - unlike `Path.is_dir`, it never raises
        return [path]
    found = []
    for folder, inner, names in os.walk(path):
        inner[:] = sorted(name for name in inner if not name.startswith(".") and name != "node_modules")
        found += [
            str(file) for name in sorted(names) if dialect_of_file(name) and (file := Path(folder, name)).is_file()
        ]
    if not found:
        raise Unusable(f"{path}: there is no grammar file in this folder")
    return found


def _report(path: str, method: str | None, dialect: str | None) -> Report | Unusable:
    try:
        _, document = loading.load(path, method, dialect)
    except Unusable as fault:
        return fault
    diagnostics = document.diagnostics()
    verdict = verdict_line(document.analysis) if document.is_whole else ""
    return Report(path, document.dialect.name, document.text, document.counts(), verdict, diagnostics)


def _reports(paths: list[str], arguments: Namespace) -> Iterator[Report | Unusable]:
    work = partial(_report, method=arguments.method, dialect=arguments.dialect)
    sizes = [Path(path).stat().st_size for path in paths if os.path.isfile(path)]  # noqa: PTH113 - it never raises
    cores = min(os.cpu_count() or 1, len(paths), 32)
    if cores < 2 or len(sizes) < len(paths) or sum(sizes) - max(sizes) < _WORTH_A_POOL:
        yield from map(work, paths)
        return
    import gc
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    with ProcessPoolExecutor(cores, get_context("spawn"), gc.set_threshold, gc.get_threshold()) as pool:
        yield from pool.map(work, paths)


def _with_progress(results: Iterator[Report | Unusable], count: int) -> Iterable[Report | Unusable]:
    if count < 2 or not sys.stderr.isatty():
        return results
    from rich.console import Console
    from rich.progress import track

    return track(results, "Checking", total=count, console=Console(stderr=True), transient=True)


def _print(report: Report, hints: bool) -> None:
    shown = [each for each in report.diagnostics if hints or each.severity is not Severity.HINT]
    lines, colour = Lines(report.text if shown else ""), wants_colour()
    for diagnostic in shown:
        print(message_text(report.path, lines, diagnostic, colour))
    tally = Counter(each.severity for each in report.diagnostics)
    found = [counted(tally[each], "note" if each is Severity.INFORMATION else each) for each in Severity if tally[each]]
    hidden = " (see --hints)" if len(shown) < len(report.diagnostics) else ""
    parts = (report.verdict, joined(found) + hidden)
    say(f"{report.path}: {'; '.join(filter(None, parts)) or 'no problems'}")


def _as_json(report: Report) -> dict[str, Any]:
    lines = Lines(report.text if report.diagnostics else "")
    diagnostics = [
        {
            "code": each.code,
            "severity": each.severity,
            "message": each.message,
            **place_json(lines, each.span),
            "related": [{"message": note, **place_json(lines, span)} for span, note in each.related],
            "detail": each.detail,
        }
        for each in report.diagnostics
    ]
    return {"path": report.path, "dialect": report.dialect, "methods": report.methods, "diagnostics": diagnostics}


def place_json(lines: Lines, span: Span) -> dict[str, int]:
    return dict(zip(("line", "column", "end_line", "end_column"), lines.range_from_one(span), strict=True))
