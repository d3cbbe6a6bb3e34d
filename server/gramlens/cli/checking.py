"""Checks files for `gramlens check`: in this process, or on every core if there is enough to do."""

import math
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gramlens.cli import loading
from gramlens.cli.progress import with_progress
from gramlens.files import Unusable
from gramlens.views.check_formats import Refusal, Report
from gramlens.views.verdict import verdict_line, with_refusal, with_survey
from grammar_core.base.collector import tune_for_command
from grammar_core.base.derived import History
from grammar_core.project.document import Document

Results = list[Report | Refusal]
"""The results for one grammar and its input files."""
INPUT = "input"
"""An input file's report has this in place of a dialect."""
_WORTH_A_POOL = 200_000
"""A pool takes longer to start than it saves, unless the files other than the largest have this many bytes."""
_latest: list[Document] = []
"""Keeps the last document alive. Freeing a large one takes 10 ms, which is wasted if the process is about to end."""


class FileToCheck(NamedTuple):
    path: str
    may_be_empty: bool
    method: str | None
    dialect: str | None
    numbering: str | None
    tree_updates: tuple[bool, bool, bool]
    """The fields of `TreeUpdates`, which most checks need not import."""
    shows_progress: bool


def checked(files: list[FileToCheck]) -> Iterator[Results]:
    """The results come in the order of the files."""
    sizes = [Path(file.path).stat().st_size for file in files if os.path.isfile(file.path)]  # noqa: PTH113
    cores = min(os.cpu_count() or 1, len(files), 32)
    if cores < 2 or len(sizes) < len(files) or sum(sizes) - max(sizes) < _WORTH_A_POOL:
        return map(partial(_check, History(expects_edits=False)), files)
    return _checked_by_children(files, cores)


def _checked_by_children(files: list[FileToCheck], count: int) -> Iterator[Results]:
    from concurrent.futures import ThreadPoolExecutor

    from grammar_core.base.child_process import ChildLost, ChildPool

    children = ChildPool[FileToCheck, Results](__name__, is_quiet=False, most_idle=count)

    def check(file: FileToCheck) -> Results:
        try:
            return children.ask(file, math.inf)
        except ChildLost as lost:
            reason = f"its process ended with status {lost.status}; check it alone to see why"
            return [Refusal(file.path, f"{file.path}: not checked, because {reason}")]

    with ThreadPoolExecutor(count) as threads:
        yield from threads.map(check, files)
    children.close()


def main() -> None:
    """Runs in a child."""
    from grammar_core.base.child_process import serve

    tune_for_command()
    serve(partial(_check, History(expects_edits=False)))


def _check(history: History, file: FileToCheck) -> Results:
    path = file.path
    try:
        _, document = loading.load(path, file.method, file.dialect, file.may_be_empty, file.numbering, history)
    except Unusable as fault:
        return [Refusal(path, str(fault))]
    _latest[:] = [document]
    if not document.text.strip():
        return [Report(path, document.dialect.name, document.text, {}, "empty, so not checked", [], [])]
    diagnostics = document.reporter.with_losses(document.diagnostics())
    verdict = with_survey(verdict_line(document.analysis), document.reporter.survey) if document.is_whole else ""
    verdict = with_refusal(verdict, diagnostics)
    grouped = [group.shown for group in document.reporter.grouped(diagnostics)]
    report = Report(path, document.dialect.name, document.text, document.counts(), verdict, diagnostics, grouped)
    return _with_inputs(report, document, file) if document.settings.inputs else [report]


def _with_inputs(report: Report, document: Document, file: FileToCheck) -> Results:
    from gramlens.input_checks import TreeUpdates, run_input_files
    from gramlens.input_files import input_files_of

    if not input_files_of(document):
        return [report]
    if not document.is_whole:
        return [report._replace(verdict="its input files were not run")]
    results = run_input_files(
        document,
        TreeUpdates(*file.tree_updates),
        lambda runs, count: with_progress(runs, "Running inputs", count if file.shows_progress else 0),
    )
    inputs = [
        Report(_as_given(path), INPUT, text, {}, "", [diagnostic], [diagnostic], is_private, is_decided=is_decided)
        for path, text, diagnostic, is_private, is_decided in results.failures
    ]
    refusals = [Refusal(report.path, reason) for reason in results.refusals]
    if marks := document.reporter.place(results.marks):
        by_place = partial(sorted, key=lambda diagnostic: diagnostic.place)
        report = report._replace(
            diagnostics=by_place([*report.diagnostics, *marks]), grouped=by_place([*report.grouped, *marks])
        )
    verdict = "; ".join(filter(None, (report.verdict, results.summary)))
    trees = tuple(outcome._replace(path=_as_given(outcome.path)) for outcome in results.trees)
    return [*inputs, *refusals, report._replace(verdict=verdict, trees=trees)]


def _as_given(path: str) -> str:
    """Annotations and code scanning want a path from the folder of the checkout."""
    return str(Path(path).relative_to(Path.cwd())) if Path(path).is_relative_to(Path.cwd()) else path
