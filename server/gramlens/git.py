"""Asks git about a repository, in such a way that the repository's own configuration can run nothing."""

import os
from pathlib import Path

from gramlens import access

RESTRICTED = "git is not run until you trust the workspace"
_MOST_SECONDS = 60
_OPTIONS = (
    "--no-pager",
    "--no-optional-locks",
    *("-c", "core.fsmonitor="),  # a command that git would run whenever it reads the index
    *("-c", f"core.hooksPath={os.devnull}"),
    *("-c", "safe.bareRepository=explicit"),
)
_NEVER_FETCH = {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "/"}
"""A partial clone fetches what it lacks, by commands from its configuration. The first variable forbids that. An older
git knows only the second, which lists the transports that may be used: none has this name."""
_USERS_OWN = ("GIT_CONFIG_", "GIT_EXEC_PATH")
"""Other variables, such as the `GIT_DIR` that a hook inherits, would point git at another repository."""


class GitFailed(Exception):
    """The message is one line that names the cause."""


def repository_around(path: Path) -> Path | None:
    """The root of the nearest work tree. It is marked by `.git`, a name that cannot be committed.

    Git's own search would also stop at a bare repository, which anyone can commit as plain files.
    """
    return next((folder for folder in (path, *path.parents) if is_repository(folder)), None)


def is_repository(folder: Path) -> bool:
    return os.path.lexists(folder / ".git")


def git(root: Path, *arguments: str) -> bytes:
    """Runs a command that only reads, and returns its output. Raises `GitFailed`."""
    from gramlens.programs import find_program, run_program  # `subprocess` adds 5 ms to the start of a command

    if access.current().is_restricted:
        raise GitFailed(RESTRICTED)
    program = find_program("git")
    if program is None:
        raise GitFailed("git is not installed, or is not on PATH")
    kept = {name: value for name, value in os.environ.items() if name.startswith(_USERS_OWN) or name[:4] != "GIT_"}
    environment = {**kept, **_NEVER_FETCH, "GIT_CEILING_DIRECTORIES": str(root.parent)}
    try:
        done = run_program(program, ("-C", root, *_OPTIONS, *arguments), _MOST_SECONDS, environment=environment)
    except TimeoutError:
        raise GitFailed(f"git gave no answer in {_MOST_SECONDS} seconds") from None
    except OSError as error:
        raise GitFailed(f"git cannot be run: {error.strerror}") from None
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise GitFailed(f"git says: {reason.removeprefix('fatal: ')}")
    return done.stdout
