"""What a project's ignore files say is not its own. The files and their ranks are those that ruff and ripgrep use."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from gramlens import access
from gramlens.git import is_repository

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


class IgnoreRules(NamedTuple):
    """The lines in force in one folder. The last that matches decides, and `.ignore` outranks Git's files."""

    of_git: tuple[_Line, ...] = ()
    of_tools: tuple[_Line, ...] = ()

    def ignores(self, path: Path, is_folder: bool) -> bool:
        spelled = path.as_posix()
        for line in reversed(self.of_git + self.of_tools):
            if line.matches(spelled, is_folder):
                return bool(line.pattern.include)
        return False

    def inside(self, folder: Path) -> "IgnoreRules":
        """The rules of a folder, given these of its parent. A repository takes none from the one around it."""
        of_git = self.of_git
        if is_repository(folder):
            of_git = (*_lines(_users_ignore_file(), folder), *_lines(_git_folder(folder) / "info/exclude", folder))
        return IgnoreRules(
            (*of_git, *_lines(folder / ".gitignore", folder)), (*self.of_tools, *_lines(folder / ".ignore", folder))
        )


def rules_in(root: Path) -> IgnoreRules:
    """Where a walk starts. An ignored folder was asked for by name, so the rules that ignore it are dropped."""
    rules, in_repository = IgnoreRules(), False
    for folder in (*reversed(root.parents), root):
        if not in_repository:
            rules = rules._replace(of_git=())
        if rules.ignores(folder, is_folder=True):
            rules = IgnoreRules()
        rules = rules.inside(folder)
        in_repository = in_repository or is_repository(folder)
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
    """Empty unless it is a regular file, since a pipe could block for ever."""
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
