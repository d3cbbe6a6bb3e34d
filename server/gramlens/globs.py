"""Expands a glob. Unlike `glob.glob`, it enters each folder once, however many links lead there."""

import glob
import os
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path

from gramlens import access
from gramlens.files import full_path
from grammar_core.base.budget import checkpoint
from grammar_core.base.file_resolver import Missing


def files_matching(pattern: str, folder: str, on_barred: Callable[[Missing], None]) -> list[str]:
    """The full paths of regular files only, since a pipe or a device could block for ever."""

    def is_open(path: Path) -> bool:
        if barrier := access.barrier(path):
            on_barred(barrier)
        return barrier is None

    parts = list(Path(pattern).parts)
    parts += ["*"] if parts[-1:] == ["**"] else []
    found = [Path(full_path(folder))]
    for part in parts:
        if part == "**":
            found = list(_folders(found, is_open, is_deep=True))
        elif glob.escape(part) == part or Path(part).anchor:
            found = [Path(full_path(path / part)) for path in found]
        else:
            found = [path for parent in _folders(found, is_open, is_deep=False) for path in _children(parent, part)]
    return sorted({path.as_posix() for path in found if is_open(path) and os.path.isfile(path)})  # noqa: PTH113


def is_match(pattern: str, folder: str, path: str) -> bool:
    """Whether `files_matching` would find a file at this full path, which need not be there yet."""
    wanted = Path(full_path(Path(glob.escape(folder), pattern))).parts
    names = Path(path).parts
    reached = {0}
    for part in (*wanted, *["*"] * (wanted[-1] == "**")):
        if part != "**":
            reached = {at + 1 for at in reached if at < len(names) and _is_named(names[at], part)}
        for at in range(len(names)) if part == "**" else ():
            reached |= {at + 1} if at in reached and _is_named(names[at], "*") else set()
    return len(names) in reached


def _is_named(name: str, pattern: str) -> bool:
    return fnmatch(name, pattern) and (pattern.startswith(".") or not name.startswith("."))


def _folders(paths: list[Path], is_open: Callable[[Path], bool], is_deep: bool) -> Iterator[Path]:
    """The folders among `paths`, and with `is_deep` those below. Links come last, so that real names win."""
    pending, links, seen = deque(paths), deque[Path](), set[Path]()
    while pending or links:
        checkpoint()
        is_links_turn = not pending
        path = (pending or links).popleft()
        if not is_open(path) or not os.path.isdir(path):  # noqa: PTH112 - it never raises
            continue
        real = Path(os.path.realpath(path))
        if path.is_symlink() and not is_links_turn:
            links.append(path)
        elif real not in seen and not (is_links_turn and _goes_back(path, real)):
            seen.add(real)
            yield path
            if is_deep:
                pending += _children(path, "*")


def _goes_back(link: Path, target: Path) -> bool:
    """Whether a link leads to a folder that holds it."""
    return Path(os.path.realpath(link.parent)).is_relative_to(target)


def _children(folder: Path, pattern: str) -> list[Path]:
    with suppress(ValueError):  # the pattern has a null character
        return [folder / name for name in sorted(glob.iglob(pattern, root_dir=folder))]  # noqa: PTH207
    return []
