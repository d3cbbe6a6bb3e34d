"""Finds the files that the setting `inputs` names for a grammar, and the expected trees beside them."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from gramlens.files import Stamp, Unusable, read_file, stamp_of
from gramlens.git import repository_around
from gramlens.globs import files_matching
from grammar_core.base.file_resolver import Missing
from grammar_core.base.wording import code, did_you_mean
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample
from grammar_core.project.settings import InputFiles, Settings

TREE = ".tree"


class InputFile(NamedTuple):
    path: str
    name: str
    accepts: bool
    start: str
    folder: str
    """The folder of the settings that name it."""
    project: Path
    tree_path: str
    """Where its expected tree is, or would be. Empty if it can have none."""
    has_tree: bool

    @property
    def is_private(self) -> bool:
        """Whether it lies outside the project. A stranger's settings can name any file, so its text is not shown."""
        return not self.is_in_project(self.path)

    @property
    def tree_name(self) -> str:
        return self.name + TREE

    @property
    def has_link_to_tree(self) -> bool:
        """Links above the folder of the settings are the user's own, and do not count."""
        direct = Path(os.path.realpath(self.folder), os.path.relpath(self.tree_path, self.folder))
        return Path(os.path.realpath(self.tree_path)) != Path(os.path.normpath(direct))

    def is_in_project(self, path: str) -> bool:
        return belongs_to(self.project, path)

    def sample(self, text: str) -> Sample:
        return Sample(self.name, text, self.start, self.is_private, self.path)


def entries_for(grammar: str, settings: Settings) -> list[InputFiles]:
    """The entries of the setting that are for the grammar at this path."""
    return [files for files in settings.inputs if files.grammar == grammar]


def input_files_of(document: Document) -> list[InputFiles]:
    return entries_for(document.resolver.path, document.settings)


def input_stamps(grammar: str, settings: Settings) -> dict[str, Stamp | None]:
    """The stamp of each file that the globs match, and of each tree beside one. The grammar need not be read."""
    globs = [(glob, files.folder) for files in entries_for(grammar, settings) for glob in files.accepts + files.rejects]
    inputs = [path for glob, folder in globs for path in files_matching(glob, folder, lambda _: None)]
    trees = [path + TREE for path in inputs if os.path.lexists(path + TREE)]
    return {path: stamp_of(path) for path in inputs + trees}


def input_starts(document: Document) -> list[str]:
    """The start rules that the setting names for files that must be accepted."""
    return [files.start for files in input_files_of(document) if files.accepts and files.start in document.rule_indexes]


def list_input_files(document: Document, refusals: list[str], folder: Path | None = None) -> list[InputFile]:
    """It reads no input. The files are named from `folder`, or else from the grammar's own.

    `X.tree` is the tree of the input `X`, and no input itself. But if a glob asks for that extension and `X`
    lacks it, both are inputs. If several entries name an input, its tree belongs to the first.
    """
    entries: list[tuple[InputFiles, dict[str, bool]]] = []
    asked_for: set[str] = set()
    for files in input_files_of(document):
        if obstacle := _obstacle(document, files):
            refusals.append(f"{document.file_name}: its input files were not run: {obstacle}")
        else:
            entries.append((files, _expectations(files, refusals, asked_for)))
    paths = {path for _, expected in entries for path in expected}
    trees = {path + TREE for path in paths if path.endswith(TREE) or path + TREE not in asked_for}
    unclaimed, found = set(trees), []
    for files, expected in entries:
        project = project_around(files.folder)
        for path, accepts in expected.items():
            if path not in trees:
                tree = path + TREE if accepts and files.trees and path + TREE in unclaimed else ""
                unclaimed.discard(tree)
                has_tree = bool(tree) and os.path.lexists(tree)
                name = short_name(path, folder or folder_of(document))
                found.append(InputFile(path, name, accepts, files.start, files.folder, project, tree, has_tree))
    return found


def sample_of(document: Document, file: InputFile) -> Sample:
    """Raises `Unusable`."""
    return file.sample(read_file(file.path, document.settings.limits).text)


def accepted_samples(
    document: Document, refusals: list[str], folder: Path | None = None, with_rejected: bool = False
) -> Iterator[Sample]:
    """The files that the grammar must accept. They are named from `folder`, or else from the grammar's own."""
    for file in list_input_files(document, refusals, folder):
        try:
            if file.accepts or with_rejected:
                yield sample_of(document, file)
        except Unusable as fault:
            refusals.append(str(fault))


def named_samples(
    document: Document, paths: Iterable[str], refusals: list[str], folder: Path | None = None
) -> Iterator[Sample]:
    """The files that the user has named in person. With a `folder`, they are named from there."""
    for path in dict.fromkeys(paths):
        try:
            yield Sample(
                short_name(path, folder) if folder else path, read_file(path, document.settings.limits).text, path=path
            )
        except Unusable as fault:
            refusals.append(str(fault))


def folder_of(document: Document) -> Path:
    return Path(document.resolver.path).parent


def short_name(path: str, folder: Path) -> str:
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


def _expectations(files: InputFiles, refusals: list[str], asked_for: set[str]) -> dict[str, bool]:
    """A file that both kinds of glob match must be rejected. `asked_for` gets the matches of globs such as `*.tree`."""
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
            asked_for.update(found if pattern.endswith(TREE) else ())
    return expected


def project_around(folder: str) -> Path:
    """The repository, or else the folder of the settings. A repository at the user's home folder does not count."""
    real = Path(os.path.realpath(folder))
    root = repository_around(real)
    return root if root and root != Path(os.path.realpath(os.path.expanduser("~"))) else real  # noqa: PTH111


def belongs_to(project: Path, path: str) -> bool:
    """A file in `.git` does not belong, since a checkout in CI keeps its access token there."""
    real = Path(os.path.realpath(path))
    return real.is_relative_to(project) and ".git" not in map(str.lower, real.relative_to(project).parts)
