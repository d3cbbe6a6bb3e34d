"""Finds and runs the two programs that gramlens uses, `git` and `dot`."""

import os
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from grammar_core.base.child_process import NO_WINDOW

_ENDING = ".exe" if os.name == "nt" else ""
"""A batch file is not taken, because its arguments would pass through a shell."""


def find_program(name: str) -> Path | None:
    """Looks only in the absolute folders of PATH.

    `shutil.which` also takes `.` and empty entries, and on Windows it tries the current folder first.
    """
    candidates = [Path(folder, name + _ENDING) for folder in os.get_exec_path()]
    return next((path for path in candidates if path.is_absolute() and _can_run(path)), None)


def _can_run(path: Path) -> bool:
    return os.access(path, os.X_OK) and path.is_file()


def run_program(
    program: Path,
    arguments: Sequence[str | Path],
    seconds: float,
    given: bytes = b"",
    environment: Mapping[str, str] | None = None,
) -> subprocess.CompletedProcess[bytes]:
    """The program starts in its own folder, so that it finds no library or helper in the user's.

    Raises `TimeoutError`, or another `OSError` if the program cannot be started.
    """
    try:
        return subprocess.run(
            [program, *arguments],
            input=given,
            capture_output=True,
            timeout=seconds,
            cwd=program.parent,
            env=environment,
            creationflags=NO_WINDOW,
        )
    except subprocess.TimeoutExpired:
        raise TimeoutError from None
