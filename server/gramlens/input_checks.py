"""Runs the files that the setting `inputs` names, compares their trees with the `.tree` files, and updates those."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import tee
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from gramlens import access
from gramlens.files import TextFile, Unusable, create_file, read_file
from gramlens.input_files import InputFile, list_input_files, sample_of
from grammar_core.base.first_line import with_short_first_line
from grammar_core.base.wording import counted
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Site
from grammar_core.project.document import Document

if TYPE_CHECKING:
    from grammar_core.project.input_tests import InputTest, InputVerdict


class TreeUpdates(NamedTuple):
    """Which tree files are written."""

    renews: bool = False
    adds: bool = False
    labels: bool = False
    """Whether a new file has labels."""


NO_UPDATES = TreeUpdates()


class TreeWrite(NamedTuple):
    """What became of a tree file that was missing or wrong."""

    path: str
    change: str
    """`created`, `updated`, or `not written`."""
    reason: str = ""

    def __str__(self) -> str:
        return f"{self.path}: {self.change}" + (f", because {self.reason}" if self.reason else "")


class InputRun(NamedTuple):
    file: InputFile
    text: str
    verdict: "InputVerdict"
    """It is the one that holds after any write."""
    write: TreeWrite | None = None


class InputFailure(NamedTuple):
    path: str
    text: str
    diagnostic: Diagnostic
    is_private: bool
    is_decided: bool


class InputResults(NamedTuple):
    tried: int
    passed: int
    failures: list[InputFailure]
    refusals: list[str]
    """Why some files that the setting names were not tried, or not written. Each is a line that begins with a path."""
    marks: list[Diagnostic[Site]]
    """What the files show about the grammar."""
    trees: list[TreeWrite]

    @property
    def summary(self) -> str:
        if not self.tried:
            return "no input file was run"
        return f"{self.passed:,} of {counted(self.tried, 'input file')} passed"


def run_input_files(
    document: Document,
    updates: TreeUpdates = NO_UPDATES,
    track: Callable[[Iterable[InputRun], int], Iterable[InputRun]] = lambda runs, count: runs,
) -> InputResults:
    """`track` is given the runs to come and their number, so that it can show progress."""
    from grammar_core.project.expectation import NO_INPUT_RUNS  # the parsers are slow to load, and seldom needed
    from grammar_core.project.input_marks import InputMarks

    results, marks, tried, passed = InputResults(0, 0, [], [], [], []), InputMarks(document), 0, 0
    files, told = list_input_files(document, results.refusals), set[str]()
    for file, text, verdict, write in track(runs_of(document, files, results.refusals, updates), len(files)):
        tried += 1
        results.trees.extend([write] if write else [])
        marks.add(file.sample(text), verdict.sightings)
        if (failure := shown_failure(document, verdict)) and failure.message not in told:
            told.update([failure.message] if failure.message.startswith(NO_INPUT_RUNS) else ())
            results.failures.append(InputFailure(file.path, text, failure, file.is_private, verdict.is_decided))
        passed += not failure and not (verdict.diagnostic and verdict.diagnostic.code != Code.TREE_MISMATCH)
    return results._replace(tried=tried, passed=passed, marks=marks.findings())


def shown_failure(document: Document, verdict: "InputVerdict") -> Diagnostic | None:
    """The diagnostic under the setting `severity`, which cannot make a failure of a tree that is in doubt."""
    if not (failure := verdict.diagnostic):
        return None
    severity = dict(document.settings.severity).get(failure.code, failure.severity)
    if failure.code == Code.TREE_MISMATCH and not verdict.is_decided and severity in (Severity.ERROR, Severity.WARNING):
        severity = failure.severity
    return failure._replace(severity=severity, wording=with_short_first_line(failure.message)) if severity else None


def runs_of(
    document: Document, files: Iterable[InputFile], refusals: list[str], updates: TreeUpdates = NO_UPDATES
) -> Iterator[InputRun]:
    """Runs the files in their order, on all cores. What cannot be read or written is added to `refusals`."""
    from grammar_core.project.input_tests import run_test
    from grammar_core.project.parallel import in_parallel

    def read() -> "Iterator[tuple[InputFile, InputTest, TextFile | None]]":
        for file in files:
            try:
                yield file, *_read(document, file, updates)
            except Unusable as fault:
                refusals.append(str(fault))

    ahead, behind = tee(read())
    verdicts = in_parallel(run_test, document, (test for _, test, _ in ahead))
    for verdict, (file, test, saved) in zip(verdicts, behind, strict=True):
        run = InputRun(file, test.sample.text, verdict)
        try:
            run = _with_update(document, run, saved) if test.tree and test.tree.renewal is not None else run
        except Unusable as fault:
            refusals.append(str(fault))
        if not file.has_tree and run.verdict.diagnostic and run.verdict.diagnostic.code == Code.TREE_MISMATCH:
            run = run._replace(verdict=verdict._replace(diagnostic=None, is_decided=True))
        yield run


def read_test(document: Document, file: InputFile) -> "InputTest":
    """The file and its tree as they are on disk, for `run_test`. Raises `Unusable`."""
    return _read(document, file, NO_UPDATES)[0]


def update_tree(document: Document, file: InputFile) -> str:
    """Writes or creates one input's tree file, and says so. Raises `Unusable`."""
    if not file.tree_path:
        raise Unusable(f"{file.name}: no tree is kept for this input")
    refusals: list[str] = []
    runs = list(runs_of(document, [file], refusals, TreeUpdates(renews=True, adds=True)))
    if refusals:
        raise Unusable(refusals[0])
    write = (runs[0].write or TreeWrite("", "already right"))._replace(path=file.tree_name)
    if write.reason:
        raise Unusable(str(write))
    return str(write)


def _read(document: Document, file: InputFile, updates: TreeUpdates) -> "tuple[InputTest, TextFile | None]":
    from grammar_core.project.input_tests import InputTest, SavedTree
    from grammar_core.project.snapshots import Titles

    test, saved = InputTest(sample_of(document, file), file.accepts), None
    is_written = bool(file.tree_path) and (updates.renews if file.has_tree else updates.adds)
    if not (file.has_tree or is_written):
        return test, None
    tree = SavedTree(Path(file.tree_path).name, renewal=Titles(updates.labels) if is_written else None)
    if barrier := access.barrier(file.tree_path):
        tree = tree._replace(fault=f"it {barrier.value}")
    elif file.has_tree and not os.path.isfile(file.tree_path):  # noqa: PTH113 - it never raises
        tree = tree._replace(fault="it is no regular file")
    elif file.has_tree:
        try:
            saved = read_file(file.tree_path, document.settings.limits)
            tree = tree._replace(text=saved.text, is_private=not file.is_in_project(file.tree_path))
        except Unusable as fault:
            tree = tree._replace(fault=str(fault).removeprefix(f"{file.tree_path}: "))
    return test._replace(tree=tree), saved


def _with_update(document: Document, run: InputRun, saved: TextFile | None) -> InputRun:
    """Raises `Unusable` if the file must not be written, or cannot be."""
    file, verdict, name = run.file, run.verdict, run.file.tree_path
    if not verdict.diagnostic:
        return run
    if verdict.diagnostic.code != Code.TREE_MISMATCH or not verdict.is_decided:
        why = "its input is not accepted" if verdict.is_decided else "gramlens is not sure how its input is parsed"
        return run._replace(write=TreeWrite(name, "not written", why))
    if file.is_private or access.barrier(name) or not file.is_in_project(file.tree_path):
        raise Unusable(f"{name}: not written, because it or its input is outside the project")
    if file.has_link_to_tree:
        raise Unusable(f"{name}: not written, because it is a link, or lies behind one")
    if verdict.new_tree is None:
        raise Unusable(f"{name}: not written, because what is there cannot be read; delete it first")
    if len(data := verdict.new_tree.encode()) > document.settings.limits.file_size:
        raise Unusable(f"{name}: not written, because it would be too large to read (the setting `limits.file-size`)")
    if saved:
        saved.replace(verdict.new_tree)
    else:
        create_file(name, data)
    right = verdict._replace(diagnostic=None, difference=None)
    return run._replace(verdict=right, write=TreeWrite(name, "updated" if saved else "created"))
