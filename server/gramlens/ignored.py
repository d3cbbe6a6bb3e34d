"""What a project's ignore files say is not its own. The files and their ranks are those that ruff and ripgrep use."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from gramlens import access
from gramlens.git import GitFailed, git, is_repository
from grammar_core.base.lazy import lazy
from grammar_core.dialects.registry import all_extensions, all_file_names, dialect_of_file

if TYPE_CHECKING:
    from pathspec import Pattern


class _Line(NamedTuple):
    """One line of an ignore file."""

    base: str
    """The folder that the pattern starts from, with a slash at its end."""
    pattern: "Pattern"
    folders_only: bool

    def matches(self, path: str, is_folder: bool) -> bool:
        found = self.pattern.match_file(path.removeprefix(self.base)) if is_folder or not self.folders_only else None
        # pathspec also matches all that is inside a matching folder, and marks that with a group. Git does not.
        return found is not None and found.match.lastgroup is None


class _TrackedGrammars:
    """The grammars that a repository tracks. Git is asked only once the walk is about to pass over something."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.fault = ""
        """Why git could not be asked."""

    @lazy
    def paths(self) -> frozenset[Path]:
        """The paths of the grammars, and of the folders above them."""
        patterns = [f":(icase)*{ending}" for ending in (*all_extensions(), *all_file_names())]
        try:
            listing = git(self.root, "ls-files", "-z", "--recurse-submodules", "--", *patterns)
        except GitFailed as fault:
            self.fault = str(fault)
            return frozenset()
        grammars = [Path(name) for name in os.fsdecode(listing).split("\0") if dialect_of_file(name, self._read)]
        return frozenset(self.root / path for path in {*grammars, *(up for path in grammars for up in path.parents)})

    def _read(self, name: str) -> str:
        return "" if (self.root / name).is_symlink() else _text(self.root / name)


class IgnoreRules(NamedTuple):
    """The lines in force in one folder. The last that matches decides, and `.ignore` outranks Git's files."""

    of_git: tuple[_Line, ...] = ()
    of_tools: tuple[_Line, ...] = ()
    tracked: _TrackedGrammars | None = None
    is_in_ignored_folder: bool = False
    """The walk has entered such a folder for the sake of a tracked file, and must take no other."""

    def ignores(self, path: Path, is_folder: bool) -> bool:
        """As in Git, a file that is tracked is not ignored by Git's files."""
        if (verdict := _verdict(self.of_tools, path, is_folder)) is not None:
            return verdict
        return self.would_ignore(path, is_folder) and not self.tracks(path)

    def would_ignore(self, path: Path, is_folder: bool) -> bool:
        """Whether it would be ignored if nothing were tracked."""
        return self.is_in_ignored_folder or bool(_verdict(self.of_git + self.of_tools, path, is_folder))

    def tracks(self, path: Path) -> bool:
        """Whether this is a tracked grammar, or a folder with one."""
        return self.tracked is not None and path in self.tracked.paths

    def inside(self, folder: Path) -> "IgnoreRules":
        """The rules of a subfolder. A nested repository inherits none of Git's rules from the one around it."""
        of_git, index, is_ignored = self.of_git, self.tracked, self.would_ignore(folder, is_folder=True)
        if is_repository(folder):
            of_git = (*_lines(_users_ignore_file(), folder), *_lines(_git_folder(folder) / "info/exclude", folder))
            index, is_ignored = _TrackedGrammars(folder), False
        of_git = (*of_git, *_lines(folder / ".gitignore", folder))
        return IgnoreRules(of_git, (*self.of_tools, *_lines(folder / ".ignore", folder)), index, is_ignored)


def _verdict(lines: tuple[_Line, ...], path: Path, is_folder: bool) -> bool | None:
    spelled = path.as_posix()
    return next((bool(line.pattern.include) for line in reversed(lines) if line.matches(spelled, is_folder)), None)


def rules_in(root: Path) -> IgnoreRules:
    """The rules where a walk starts. The user named this folder, so any rules that would ignore it are dropped."""
    rules = IgnoreRules()
    for folder in (*reversed(root.parents), root):
        if rules.tracked is None:
            rules = rules._replace(of_git=())
        if rules.would_ignore(folder, is_folder=True):
            rules = IgnoreRules(tracked=rules.tracked)
        rules = rules.inside(folder)
    return rules


def _git_folder(repository: Path) -> Path:
    """In a submodule or a linked work tree, `.git` is a file that names the real folder."""
    pointer = _text(repository / ".git").removeprefix("gitdir:").strip()
    folder = repository / (pointer or ".git")
    return folder / _text(folder / "commondir").strip()


def _users_ignore_file() -> Path:
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 - unlike `Path.home`, it never raises
    folder = Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config", "git")
    for config in (home / ".gitconfig", folder / "config"):
        if found := re.findall(r'^\s*excludesfile[ \t]*=[ \t]*"?([^"#;\n]+)', _text(config), re.I | re.M):
            return Path(os.path.expanduser(found[-1].strip()))  # noqa: PTH111
    return folder / "ignore"


def _text(file: Path) -> str:
    """The text is empty unless this is a regular file, since a pipe could block for ever."""
    with suppress(OSError, ValueError):
        if not access.barrier(file) and file.is_file():
            return file.read_text("utf-8-sig", "surrogateescape")
    return ""


def _lines(file: Path, folder: Path) -> Iterator[_Line]:
    if not (text := _text(file)):
        return
    from pathspec import GitIgnoreSpec  # it would add a quarter to the start-up of every command

    base = folder.as_posix().removesuffix("/") + "/"
    for line in text.split("\n"):
        folders_only = line.rstrip(" ").endswith("/")
        with suppress(ValueError, re.error):  # Git passes over a malformed pattern too
            for pattern in GitIgnoreSpec.from_lines([line.rstrip(" ")[:-1] if folders_only else line]).patterns:
                yield _Line(base, pattern, folders_only)
