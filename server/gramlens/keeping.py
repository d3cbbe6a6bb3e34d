"""Keeps the inputs that cover some gaps as tests: as `accepts` comments where they fit, and else as new input files."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from gramlens import access
from gramlens.files import Unusable, decoded, full_path, stays_inside
from gramlens.globs import files_matching, is_match
from gramlens.ignored import rules_in
from gramlens.input_files import TREE, belongs_to, input_files_of, project_around
from grammar_core.base.budget import checkpoint
from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.coverage.measuring import SampleCoverage, measure
from grammar_core.coverage.parts import Part
from grammar_core.coverage.report import CoverageEntry
from grammar_core.editing.terms import Refused
from grammar_core.project.document import Document
from grammar_core.project.example_comments import example_comments, fits_comment
from grammar_core.project.input_tests import InputTest, run_test
from grammar_core.project.samples import Sample
from grammar_core.project.settings import InputFiles

_MOST_NAMESAKES = 10_000
_LONGEST_STEM = 60


class KeptTest(NamedTuple):
    gap: CoverageEntry
    text: str
    measurement: SampleCoverage
    path: str = ""
    """The new file. Empty for a comment."""


class KeepingPlan(NamedTuple):
    """Each test in it has been run in the form in which it will be kept, and has covered its gap."""

    tests: list[KeptTest]
    edits: list[Edit]
    """They add the comments to the grammar."""
    refusals: list[tuple[CoverageEntry, str]]


def keeping_plan(document: Document, gaps: Iterable[CoverageEntry]) -> KeepingPlan:
    """A gap that the test of an earlier one covers gets none of its own. Nothing is written."""
    plan, covered, taken = KeepingPlan([], [], []), set[Part](), set[str]()

    def add(gap: CoverageEntry, comment: KeptTest | None) -> None:
        try:
            plan.tests.append(test := comment or _as_file(document, gap, taken))
            covered.update(test.measurement.used)
        except Refused as reason:
            plan.refusals.append((gap, str(reason)))

    for gap in gaps:
        checkpoint()
        if covered.isdisjoint(gap.parts):
            add(gap, _as_comment(document, gap))
    comments = [test for test in plan.tests if not test.path]
    if comments and (edit := _comment_edit(document, comments)):
        plan.edits.append(edit)
    else:
        for test in comments:
            if edit := _comment_edit(document, [test]):
                plan.edits.append(edit)
            else:
                plan.tests.remove(test)
                add(test.gap, None)
    covered = {part for test in plan.tests for part in test.measurement.used}
    return plan._replace(refusals=[(gap, why) for gap, why in plan.refusals if covered.isdisjoint(gap.parts)])


def _covering(document: Document, gap: CoverageEntry, sample: Sample) -> KeptTest | None:
    measurement = measure(document, sample)
    is_covered = any(part in measurement.used for part in gap.parts)
    return KeptTest(gap, sample.text, measurement, sample.path) if is_covered else None


def _as_comment(document: Document, gap: CoverageEntry) -> KeptTest | None:
    """A comment names no start rule, loses the space around its text, and may be taken for token names."""
    text = gap.example and (gap.example.text.strip() or "ε")
    if not (text and fits_comment(text) and document.grammar.rules):
        return None
    return _covering(document, gap, Sample("", text))


def _comment_edit(document: Document, tests: list[KeptTest]) -> Edit | None:
    with suppress(Refused):
        edit, failure = example_comments(document, "accepts", [test.text for test in tests])
        return None if failure else edit
    return None


def _as_file(document: Document, gap: CoverageEntry, taken: set[str]) -> KeptTest:
    if not gap.example:
        raise Refused(f"no input was found. {gap.reason}".rstrip(". "))
    text, entries = gap.example.text, input_files_of(document)
    obstacle = "the setting `inputs` names no files for this grammar. Add an `[[inputs]]` table to gramlens.toml"
    if entries:
        obstacle = "no `accepts` glob of the setting `inputs` has a `*` that leaves room among the project's own files"
    for files, path in _free_paths(entries, gap.rule, taken):
        sample = Sample(path, text, files.start, path=path)
        test = _is_read_back(document, text) and _covering(document, gap, sample)
        if test and not run_test(document, InputTest(sample, True)).diagnostic:
            taken.add(path.lower())
            return test
        start = f", which start at {code(files.start)}" if files.start else ""
        obstacle = f"it does not cover the gap when it is run like the other input files{start}"
    raise Refused(f"its input cannot be a comment, and so needs a file, but {obstacle}")


def _is_read_back(document: Document, text: str) -> bool:
    with suppress(Unusable, UnicodeError):
        return decoded("", text.encode(), document.settings.limits).text == text
    return False


def _free_paths(entries: list[InputFiles], rule: str, taken: set[str]) -> Iterator[tuple[InputFiles, str]]:
    """A new path for each glob of accepted files."""
    stem = "-".join(re.findall(r"\w+", rule, re.ASCII))[:_LONGEST_STEM] or "gap"
    for files in entries:
        for pattern in files.accepts:
            paths = _paths_like(pattern, files.folder, stem)
            path = next((path for path in islice(paths, _MOST_NAMESAKES) if _is_free(path, taken)), None)
            if path and _is_among_sources(path, files.folder) and is_match(pattern, files.folder, path):
                rejects = ((glob, other.folder) for other in entries for glob in other.rejects)
                if not any(is_match(glob, folder, path) for glob, folder in rejects):
                    yield files, path


def _is_among_sources(path: str, folder: str) -> bool:
    """A stranger chooses both the text and the glob, and Python or an editor may run a file in `.venv` or `.vscode`."""
    if not belongs_to(project_around(folder), path):
        return False
    root = Path(os.path.commonpath([os.path.realpath(folder), os.path.realpath(path)]))
    return not Path(path).name.startswith(".") and stays_inside(Path(path), root, rules_in(root))


def _is_free(path: str, taken: set[str]) -> bool:
    return not (path.lower() in taken or access.barrier(path) or os.path.lexists(path) or os.path.lexists(path + TREE))


def _paths_like(pattern: str, folder: str, stem: str) -> Iterator[str]:
    """The first `*` of the glob's last part becomes the stem and a number."""
    *folders, name = Path(pattern).parts or ("",)
    if not name.strip("*"):  # any name will do, so it gets the extension of the other files
        name = "*" + next((Path(path).suffix for path in files_matching(pattern, folder, lambda _: None)), ".txt")
    if "*" in name:
        parent = Path(folder, *(_filled(part, "gaps") for part in folders if part != "**"))
        yield from (full_path(parent / _filled(name, f"{stem}-{number}")) for number in count(1))


def _filled(part: str, word: str) -> str:
    plain = re.sub(r"\[(\w)[^\]]*\]|\?", lambda wildcard: wildcard[1] or "0", part)
    return plain.replace("*", word, 1).replace("*", "")
