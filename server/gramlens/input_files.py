"""Finds and runs the files that the setting `inputs` names for a grammar."""

import glob
import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from gramlens.files import Unusable, full_path, read_file
from grammar_core.base.first_line import with_short_first_line
from grammar_core.base.wording import code, counted, did_you_mean
from grammar_core.project.document import Document
from grammar_core.project.settings import InputFiles
from grammar_core.syntax.diagnostics import TextDiagnostic


class FailedInput(NamedTuple):
    path: str
    text: str
    diagnostic: TextDiagnostic


class InputResults(NamedTuple):
    paths: list[str]
    """All that were run."""
    passed: int
    failures: list[FailedInput]
    refusals: list[str]
    """Why some that the setting asks for were not even tried, each as a line that begins with a path."""

    @property
    def summary(self) -> str:
        if not self.paths:
            return "no input file was run"
        return f"{self.passed:,} of {counted(len(self.paths), 'input file')} passed"


def input_files_of(document: Document) -> list[InputFiles]:
    return [each for each in document.settings.inputs if each.grammar == document.resolver.path]


def run_input_files(document: Document) -> InputResults:
    """A file that both kinds of glob match must be rejected, so that one folder can hold both."""
    from grammar_core.project.expectation import (
        failure_of,
    )  # few grammars have inputs, and the parsers are slow to load

    paths: list[str] = []
    passed, failures, refusals = 0, list[FailedInput](), list[str]()
    severities = dict(document.settings.severity)
    for files in input_files_of(document):
        if obstacle := _obstacle(document, files):
            refusals.append(f"{document.file_name}: its input files were not run: {obstacle}")
            continue
        grammar = document.starting_at(files.start) if files.start else document
        for path, accepts in _expectations(files, refusals).items():
            try:
                text = read_file(path, document.settings.limits).text
            except Unusable as fault:
                refusals.append(str(fault))
                continue
            paths.append(path)
            failure = failure_of(grammar, text, accepts)
            if failure is None:
                passed += 1
            elif severity := severities.get(failure.code, failure.severity):
                shown = failure._replace(severity=severity, message=with_short_first_line(failure.message))
                failures.append(FailedInput(path, text, shown))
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
            found = sorted(_matching(pattern, files.folder))
            if not found:
                refusals.append(f"{Path(files.folder, pattern)}: no input file matches this")
            expected |= dict.fromkeys(found, accepts)
    return expected


def _matching(pattern: str, folder: str) -> Iterator[str]:
    """Only regular files, since a pipe or a device could block for ever."""
    for name in glob.iglob(pattern, root_dir=folder or None, recursive=True):  # noqa: PTH207 - it takes `..` and `/`
        path = full_path(Path(folder, name))
        if os.path.isfile(path):  # noqa: PTH113 - it never raises
            yield path
