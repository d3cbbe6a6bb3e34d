"""Files as they were at a revision in git, with the links and submodules of that revision."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, NoReturn

from gramlens import access
from gramlens.files import TextFile, Unusable, decoded, full_path, look_on_disk
from gramlens.git import RESTRICTED, GitFailed, git, is_repository, repository_around
from grammar_core.base.budget import Limits
from grammar_core.base.file_resolver import Answer, EncodingOf, Missing, Question, path_of
from grammar_core.base.wording import code

_LINK, _FOLDER, _SUBMODULE = "120000", "040000", "160000"


class _TreeEntry(NamedTuple):
    mode: str
    object: str
    repository: Path
    """The work tree whose repository holds the object."""

    @property
    def is_folder(self) -> bool:
        return self.mode in (_FOLDER, _SUBMODULE)


class Revision:
    def __init__(self, name: str, path: str, limits: Limits) -> None:
        """Finds the revision in the repository that holds the file at `path`. Raises `Unusable`."""
        self.name, self.limits = name, limits
        if access.current().is_restricted:
            raise Unusable(RESTRICTED.capitalize())
        self.root = _repository_of(path)
        self.notes: dict[str, str] = {}
        """A note for the user, by path, on each file that could not simply be read at the revision."""
        self._listings: dict[Path, dict[str, _TreeEntry]] = {}
        try:
            self.tree = self._object_named(f"{name}^{{tree}}")
            if not self.tree:
                self._refuse_name(path)
        except GitFailed as fault:
            raise Unusable(f"{path}: {fault}") from None

    def has(self, path: str) -> bool:
        return self._file(path) is not None

    def read(self, path: str) -> TextFile:
        """The file gets the name that git gives it, `REVISION:PATH`."""
        entry = self._file(path)
        if entry is None:
            raise Unusable(f"{path}: there is no such file at `{self.name}`")
        return decoded(f"{self.name}:{path}", self._contents(Path(path), entry), self.limits)

    def look(self, question: Question) -> Answer:
        """Answers a `FileResolver`. A file outside the repository is read from disk."""
        try:
            return self.look_or_refuse(question)
        except Unusable as lack:
            self.notes[path_of(question)] = f"Not read: {lack}."
            return Missing.UNREADABLE

    def look_or_refuse(self, question: Question) -> Answer:
        """As `look`, but raises `Unusable` if the clone lacks what was there."""
        path = path_of(question)
        if barrier := access.barrier(path):
            return barrier
        real = access.resolved(Path(path), self._link_at)
        if real and not real.is_relative_to(self.root):
            outside = real.as_posix() + ("/" if path.endswith("/") else "")
            answer = look_on_disk(EncodingOf(outside) if isinstance(question, EncodingOf) else outside)
            if isinstance(answer, str):
                self.notes[path] = f"{code(real.name)} is outside the repository, so both versions use it as it is."
            return answer
        entry = real and self._entry(real)
        if not real or not entry:
            return Missing.ABSENT
        if path.endswith("/") != entry.is_folder:
            return Missing.NOT_A_FILE
        if entry.is_folder:
            return tuple(sorted(self._listing(real, entry)))
        contents = self._contents(real, entry)
        try:
            file = decoded(path, contents, self.limits)
        except Unusable:
            return Missing.UNREADABLE
        return file.saved_encoding if isinstance(question, EncodingOf) else file.text

    def gone_files(self, is_wanted: Callable[[str], bool]) -> list[str]:
        """The revision's files that are not on disk. What a sparse checkout leaves out has not gone."""

        def listed(*command: str) -> list[str]:
            return os.fsdecode(self._git(self.root, self.root, *command)).split("\0")[:-1]

        left_out = {row[2:] for row in listed("ls-files", "-z", "-t") if row.startswith("S ")}
        names = filter(is_wanted, listed("ls-tree", "-r", "-z", "--name-only", self.tree))
        paths = [(self.root / name).as_posix() for name in names if name not in left_out]
        return [path for path in paths if not os.path.lexists(path)]

    def _object_named(self, name: str) -> str:
        """The object's id, or "" if there is none. For `^HEAD`, git answers with an exclusion, which is no id."""
        with suppress(GitFailed):
            found = git(self.root, "rev-parse", "--verify", "--end-of-options", name).decode().strip()
            return found if found.isalnum() else ""
        return ""

    def _refuse_name(self, path: str) -> NoReturn:
        is_shallow = git(self.root, "rev-parse", "--is-shallow-repository").startswith(b"true")
        if self._object_named(f"{self.name}^{{commit}}"):
            raise self._lack_of(self.root)
        advice = "; the clone is shallow, so fetch more of its history" if is_shallow else ""
        raise Unusable(f"{path}: its repository has no revision `{self.name}`{advice}")

    def _file(self, path: str) -> _TreeEntry | None:
        real = access.resolved(Path(full_path(path)), self._link_at)
        entry = self._entry(real) if real and real.is_relative_to(self.root) else None
        return entry if entry and not entry.is_folder else None

    def _link_at(self, path: Path) -> str | None:
        if not path.is_relative_to(self.root):
            return access.link_on_disk(path)
        entry = self._entry(path)
        return os.fsdecode(self._contents(path, entry)) if entry and entry.mode == _LINK else None

    def _entry(self, path: Path) -> _TreeEntry | None:
        """The path is inside the root, and no folder on it is a link."""
        if path == self.root:
            return _TreeEntry(_FOLDER, self.tree, self.root)
        parent = self._entry(path.parent)
        return self._listing(path.parent, parent).get(path.name) if parent and parent.is_folder else None

    def _listing(self, folder: Path, entry: _TreeEntry) -> dict[str, _TreeEntry]:
        if folder not in self._listings:
            if entry.mode == _SUBMODULE and not is_repository(folder):
                advice = "run `git submodule update --init`"
                raise Unusable(f"the submodule {self._shown(folder)} of `{self.name}` is not checked out; {advice}")
            repository = folder if entry.mode == _SUBMODULE else entry.repository
            rows = os.fsdecode(self._git(repository, folder, "ls-tree", "-z", "--full-tree", entry.object))
            entries = {}
            for row in filter(None, rows.split("\0")):
                head, _, name = row.partition("\t")
                mode, _, object_ = head.split()
                entries[name] = _TreeEntry(mode, object_, repository)
            self._listings[folder] = entries
        return self._listings[folder]

    def _contents(self, path: Path, entry: _TreeEntry) -> bytes:
        return self._git(entry.repository, path, "cat-file", "blob", entry.object)

    def _git(self, repository: Path, wanted: Path, *arguments: str) -> bytes:
        try:
            return git(repository, *arguments)
        except GitFailed:
            raise self._lack_of(wanted) from None

    def _lack_of(self, wanted: Path) -> Unusable:
        lack = f"{self._shown(wanted)} as of `{self.name}` is not in this clone"
        return Unusable(f"{lack}, and gramlens never fetches; get it with git first")

    def _shown(self, path: Path) -> str:
        is_below = path != self.root and path.is_relative_to(self.root)
        return path.relative_to(self.root).as_posix() if is_below else str(path)


def _repository_of(path: str) -> Path:
    """A link into a submodule belongs to the repository that has the link."""
    real = Path(path).resolve()
    own, around_link = repository_around(real.parent), repository_around(Path(full_path(path)).parent)
    outer = around_link and around_link.resolve()
    root = outer if outer and (not own or (own.is_relative_to(outer) and (outer / ".gitmodules").is_file())) else own
    if root is None:
        raise Unusable(f"{path}: it is in no git repository")
    return root
