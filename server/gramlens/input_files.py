"""Finds and runs the files that the setting `inputs` names for a grammar."""

import os
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from gramlens.files import Unusable, read_file
from gramlens.git import repository_around
from gramlens.globs import files_matching
from grammar_core.base.file_resolver import Missing
from grammar_core.base.first_line import with_short_first_line
from grammar_core.base.wording import code, counted, did_you_mean
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.sites import Site
from grammar_core.project.document import Document
from grammar_core.project.settings import InputFiles

if TYPE_CHECKING:
    from grammar_core.project.samples import Sample


class FailedInput(NamedTuple):
    path: str
    text: str
    diagnostic: Diagnostic
    is_private: bool
    """Whether it lies outside the project. A stranger's settings can name any file, so its text must not be shown."""


class InputResults(NamedTuple):
    paths: list[str]
    """The paths of all the files that were run."""
    passed: int
    failures: list[FailedInput]
    refusals: list[str]
    """Why some files that the setting names were not tried. Each reason is a line that begins with a path."""
    marks: list[Diagnostic[Site]]
    """What the files show about the grammar."""

    @property
    def summary(self) -> str:
        if not self.paths:
            return "no input file was run"
        return f"{self.passed:,} of {counted(len(self.paths), 'input file')} passed"


def input_files_of(document: Document) -> list[InputFiles]:
    return [files for files in document.settings.inputs if files.grammar == document.resolver.path]


def run_input_files(document: Document) -> InputResults:
    from grammar_core.project.expectation import failure_of  # the parsers are slow to load, and seldom needed
    from grammar_core.project.input_marks import InputMarks

    paths: list[str] = []
    passed, failures, refusals = 0, list[FailedInput](), list[str]()
    severities, marks, versions = dict(document.settings.severity), InputMarks(document), {"": document}
    for sample, accepts in _samples(document, refusals, folder_of(document), with_rejected=True):
        if sample.start not in versions:
            versions[sample.start] = document.starting_at(sample.start)
        paths.append(sample.path)
        on_run = partial(marks.add, sample) if accepts else None
        failure = failure_of(versions[sample.start], sample.text, accepts, sample.is_private, on_run)
        if failure is None:
            passed += 1
        elif severity := severities.get(failure.code, failure.severity):
            shown = failure._replace(severity=severity, wording=with_short_first_line(failure.message))
            failures.append(FailedInput(sample.path, sample.text, shown, sample.is_private))
    return InputResults(paths, passed, failures, refusals, marks.findings())


def accepted_samples(document: Document, refusals: list[str], folder: Path | None = None) -> "Iterator[Sample]":
    """The files that the grammar must accept. They are named from `folder`, or else from the grammar's own."""
    found = _samples(document, refusals, folder or folder_of(document), with_rejected=False)
    return (sample for sample, _ in found)


def named_samples(
    document: Document, paths: Iterable[str], refusals: list[str], folder: Path | None = None
) -> "Iterator[Sample]":
    """The files that the user has named in person. With a `folder`, they are named from there."""
    from grammar_core.project.samples import Sample

    for path in dict.fromkeys(paths):
        try:
            yield Sample(
                _name(path, folder) if folder else path, read_file(path, document.settings.limits).text, path=path
            )
        except Unusable as fault:
            refusals.append(str(fault))


def _samples(
    document: Document, refusals: list[str], folder: Path, with_rejected: bool
) -> "Iterator[tuple[Sample, bool]]":
    """Each with whether it must be accepted. A file that both kinds of glob match must be rejected."""
    from grammar_core.project.samples import Sample

    for files in input_files_of(document):
        if obstacle := _obstacle(document, files):
            refusals.append(f"{document.file_name}: its input files were not run: {obstacle}")
            continue
        project = _project_around(files.folder)
        for path, accepts in _expectations(files, refusals).items():
            if not accepts and not with_rejected:
                continue
            try:
                text = read_file(path, document.settings.limits).text
            except Unusable as fault:
                refusals.append(str(fault))
                continue
            yield Sample(_name(path, folder), text, files.start or "", not _belongs_to(project, path), path), accepts


def folder_of(document: Document) -> Path:
    return Path(document.resolver.path).parent


def _name(path: str, folder: Path) -> str:
    try:
        return min(Path(os.path.relpath(path, folder)).as_posix(), path, key=len)
    except ValueError:  # it is on another drive
        return path


def _obstacle(document: Document, files: InputFiles) -> str:
    rules = [rule.name for rule in document.grammar.rules]
    if not document.is_whole or not rules:
        return "it has a syntax error, or no rule."
    if files.start and files.start not in rules:
        return f"there is no rule {code(files.start)}.{did_you_mean(files.start, rules)}"
    return ""


def _expectations(files: InputFiles, refusals: list[str]) -> dict[str, bool]:
    expected: dict[str, bool] = {}
    for patterns, accepts in ((files.accepts, True), (files.rejects, False)):
        for pattern in patterns:
            barriers: list[Missing] = []
            found = files_matching(pattern, files.folder, barriers.append)
            if barriers:
                refusals.append(f"{Path(files.folder, pattern)}: a path that this names {barriers[0].value}")
            elif not found:
                refusals.append(f"{Path(files.folder, pattern)}: no input file matches this")
            expected |= dict.fromkeys(found, accepts)
    return expected


def _project_around(folder: str) -> Path:
    """The repository, or else the folder of the settings. A repository at the user's home folder does not count."""
    real = Path(os.path.realpath(folder))
    root = repository_around(real)
    return root if root and root != Path(os.path.realpath(os.path.expanduser("~"))) else real  # noqa: PTH111


def _belongs_to(project: Path, path: str) -> bool:
    """A file in `.git` does not belong, since a checkout in CI keeps its access token there."""
    real = Path(os.path.realpath(path))
    return real.is_relative_to(project) and ".git" not in map(str.lower, real.relative_to(project).parts)
