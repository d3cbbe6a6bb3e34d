"""Finds and runs the files that the setting `inputs` names for a grammar."""

import os
from pathlib import Path
from typing import NamedTuple

from gramlens.files import Unusable, read_file
from gramlens.git import repository_around
from gramlens.globs import files_matching
from grammar_core.base.file_resolver import Missing
from grammar_core.base.first_line import with_short_first_line
from grammar_core.base.wording import code, counted, did_you_mean
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.project.document import Document
from grammar_core.project.settings import InputFiles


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

    @property
    def summary(self) -> str:
        if not self.paths:
            return "no input file was run"
        return f"{self.passed:,} of {counted(len(self.paths), 'input file')} passed"


def input_files_of(document: Document) -> list[InputFiles]:
    return [files for files in document.settings.inputs if files.grammar == document.resolver.path]


def run_input_files(document: Document) -> InputResults:
    """A file that both kinds of glob match must be rejected, so that one folder can hold both."""
    from grammar_core.project.expectation import failure_of  # the parsers are slow to load, and seldom needed

    paths: list[str] = []
    passed, failures, refusals = 0, list[FailedInput](), list[str]()
    severities = dict(document.settings.severity)
    for files in input_files_of(document):
        if obstacle := _obstacle(document, files):
            refusals.append(f"{document.file_name}: its input files were not run: {obstacle}")
            continue
        grammar = document.starting_at(files.start) if files.start else document
        project = _project_around(files.folder)
        for path, accepts in _expectations(files, refusals).items():
            try:
                text = read_file(path, document.settings.limits).text
            except Unusable as fault:
                refusals.append(str(fault))
                continue
            paths.append(path)
            is_private = not _belongs_to(project, path)
            failure = failure_of(grammar, text, accepts, is_private)
            if failure is None:
                passed += 1
            elif severity := severities.get(failure.code, failure.severity):
                shown = failure._replace(severity=severity, wording=with_short_first_line(failure.message))
                failures.append(FailedInput(path, text, shown, is_private))
    return InputResults(paths, passed, failures, refusals)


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
