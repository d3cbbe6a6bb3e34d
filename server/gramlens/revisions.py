"""Files as they were at a revision in git."""

import posixpath
import subprocess
from pathlib import Path

from gramlens.files import TextFile, Unusable, decoded, full_path, look_on_disk
from grammar_core.base.budget import Limits
from grammar_core.base.file_resolver import Answer, Missing

_LINK, _FOLDER = "120000", "040000"
_MOST_LINKS = 10


class Revision:
    def __init__(self, name: str, path: str, limits: Limits) -> None:
        """Of the repository that holds the file at `path`. Raises `Unusable`."""
        self.name, self.limits = name, limits
        self._root = Path(path).resolve().parent
        try:
            self._root = Path(self._git("rev-parse", "--show-toplevel").decode().rstrip("\r\n")).resolve()
        except Unusable as fault:
            reason = "it is in no git repository" if "not a git repository" in str(fault) else fault
            raise Unusable(f"{path}: {reason}") from None
        try:
            self._tree = self._git("rev-parse", "--verify", "--end-of-options", f"{name}^{{tree}}").decode().strip()
        except Unusable:
            raise Unusable(f"{path}: its repository has no revision `{name}`") from None

    def read(self, path: str) -> TextFile:
        """Named as git names it, `REVISION:PATH`."""
        mode, name = self._entry(self._inside(full_path(path)) or "")
        if mode in ("", _FOLDER):
            raise Unusable(f"{path}: there is no such file at `{self.name}`")
        return decoded(f"{self.name}:{path}", self._git("cat-file", "blob", name), self.limits)

    def look(self, path: str) -> Answer:
        """For a `FileResolver`. What lies outside the repository has only the version on disk."""
        inside = self._inside(path)
        if inside is None:
            return look_on_disk(path)
        mode, name = self._entry(inside)
        if not mode:
            return Missing.ABSENT
        if path.endswith("/") != (mode == _FOLDER):
            return Missing.NOT_A_FILE
        try:
            if mode == _FOLDER:
                names = self._git("ls-tree", "-z", "--name-only", name).decode(errors="surrogateescape")
                return tuple(sorted(filter(None, names.split("\0"))))
            return decoded(path, self._git("cat-file", "blob", name), self.limits).text
        except Unusable:
            return Missing.UNREADABLE

    def _inside(self, path: str) -> str | None:
        real = Path(path).resolve()
        return real.relative_to(self._root).as_posix() if real.is_relative_to(self._root) else None

    def _entry(self, inside: str) -> tuple[str, str]:
        """Its mode and its object, after any links. Both are empty if there is none."""
        for _ in range(_MOST_LINKS):
            if inside == ".":
                return _FOLDER, self._tree
            if not inside or inside.startswith(("../", "/")):
                break
            listing = self._git("--literal-pathspecs", "ls-tree", "-z", self._tree, "--", inside)
            if not listing:
                break
            mode, _, name = listing.partition(b"\t")[0].decode().split()
            if mode != _LINK:
                return mode, name
            target = self._git("cat-file", "blob", name).decode(errors="surrogateescape")
            inside = posixpath.normpath(posixpath.join(posixpath.dirname(inside), target))
        return "", ""

    def _git(self, *arguments: str) -> bytes:
        try:
            done = subprocess.run(["git", "-C", self._root, *arguments], stdin=subprocess.DEVNULL, capture_output=True)
        except FileNotFoundError:
            raise Unusable("git is not installed, or is not on PATH") from None
        except OSError as error:
            raise Unusable(f"git cannot be run: {error.strerror}") from None
        if done.returncode:
            reason = done.stderr.decode(errors="replace").strip().partition("\n")[0]
            raise Unusable(f"git says: {reason.removeprefix('fatal: ')}")
        return done.stdout
