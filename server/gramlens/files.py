"""Finds files, reads them as people save them, and writes them back the same way."""

import codecs
import os
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO, NamedTuple

from gramlens import access
from gramlens.ignored import IgnoreRules, rules_in
from gramlens.writing import write_file
from grammar_core.base.budget import LimitExceeded, Limits
from grammar_core.base.file_resolver import Answer, EncodingOf, Missing, Question, SavedEncoding, path_of
from grammar_core.dialects.registry import dialect_of_file

STANDARD_INPUT = "-"
Stamp = tuple[int, int, int]
"""What changes when a file is saved."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BYTES_AT_ONCE = 1 << 24
_HISTORIES = (".git", ".hg", ".svn", ".bzr", ".jj")
_NOT_SOURCES = ("__pypackages__", "_build", "buck-out", "dist", "node_modules", "site-packages", "venv")
"""The folders that ruff passes over by default, apart from the hidden ones."""
_ENVIRONMENT_MARKERS = ("pyvenv.cfg", "conda-meta")


class Unusable(Exception):
    """A file or a call that nothing can be done with. The message is one line that names the cause."""


class TextFile(NamedTuple):
    path: str
    text: str
    encoding: str
    mark: bytes

    @property
    def saved_encoding(self) -> SavedEncoding:
        if self.mark == codecs.BOM_UTF8:
            return SavedEncoding.UTF8_WITH_MARK
        return SavedEncoding.UNICODE if self.encoding.startswith("utf") else SavedEncoding.ONE_BYTE_EACH

    def encoded(self, text: str) -> bytes:
        try:
            return self.mark + text.encode(self.encoding)
        except UnicodeEncodeError as error:
            character = error.object[error.start]
            raise Unusable(
                f"{self.path}: the new text has `{character}`, which {self.encoding} lacks; save it as UTF-8"
            ) from None

    def replace(self, text: str) -> None:
        """Writes the text through any symbolic link, and keeps the encoding and all that `write_file` keeps."""
        data, path = self.encoded(text), Path(self.path)
        try:
            if not path.is_file() or path.read_bytes() != self.encoded(self.text):
                raise Unusable(f"{self.path}: it has changed since it was read, so it is left as it is")
            write_file(path, data)
        except OSError as error:
            raise Unusable(f"{self.path}: cannot be written: {error.strerror}") from None


def replace_together(changes: Sequence[tuple[TextFile, str]]) -> None:
    """Gives each file its new text. If one cannot be written, those before it get their old texts back."""
    for file, text in changes:
        file.encoded(text)  # most failures are known before anything is written
    written: list[tuple[TextFile, str]] = []
    try:
        for file, text in changes:
            file.replace(text)
            written.append((file._replace(text=text), file.text))
    except BaseException as failure:
        for file, old in written:
            try:
                file.replace(old)
            except Unusable as second:
                raise Unusable(f"{failure}; and the change of another file could not be undone: {second}") from None
        raise


def create_file(path: str, data: bytes) -> None:
    """Also makes its folders. It replaces no file, and follows no link of that name."""
    target, is_created = Path(path), False
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("xb") as file:
            is_created = True
            file.write(data)
    except BaseException as error:
        if is_created:
            target.unlink(missing_ok=True)
        if not isinstance(error, OSError):
            raise
        is_in_the_way = isinstance(error, FileExistsError) and error.filename != str(target)
        place, reason = (error.filename, "it is no folder") if is_in_the_way else (path, error.strerror)
        raise Unusable(f"{place}: cannot be written: {reason}") from None


def read_file(path: str, limits: Limits) -> TextFile:
    try:
        if path == STANDARD_INPUT:
            data = _read_up_to(sys.stdin.buffer, limits.file_size + 1)
        else:
            with Path(path).open("rb") as file:
                data = _read_up_to(file, limits.file_size + 1)
    except OSError as error:
        raise Unusable(f"{path}: {error.strerror}") from None
    return decoded(path, data, limits)


def decoded(path: str, data: bytes, limits: Limits) -> TextFile:
    if len(data) > limits.file_size:
        raise Unusable(f"{path}: {LimitExceeded(f'it is over {limits.file_size:,} bytes', 'file_size')}")
    mark, encodings = _encodings(data)
    for encoding in encodings:
        try:
            text = data[len(mark) :].decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return TextFile(path, text, encoding, mark)
    raise Unusable(f"{path}: this is not a text file")


def _read_up_to(file: BinaryIO, most: int) -> bytes:
    """Reads in pieces, because `read` sets aside as much memory as it is asked for."""
    pieces = []
    while most > 0 and (piece := file.read(wanted := min(most, _BYTES_AT_ONCE))):
        pieces.append(piece)
        most -= len(piece)
        if len(piece) < wanted:  # a terminal signals its end only once
            break
    return b"".join(pieces)


def full_path(path: str | Path) -> str:
    """The absolute path, with forward slashes. Links are not followed: they could lead out of the project."""
    return Path(os.path.abspath(path)).as_posix()  # noqa: PTH100


def grammar_files(
    root: str,
    *,
    ignore: bool = True,
    on_unreadable: Callable[[str, OSError], None] = lambda path, error: None,
    on_doubt: Callable[[str], None] | None = None,
) -> Iterator[str]:
    """The grammar files that belong to a folder, in a fixed order. The walk goes only as far as the caller reads.

    With `ignore`, it passes over hidden folders, environments, build output and what ignore files name. It never
    follows a link to a folder, nor one to a file in a place where the walk itself would not go.

    `on_doubt` is told when what is passed over is tracked by git, or may be.
    """

    def pass_over(name: Path, rules: IgnoreRules | None, advice: str = "see --no-ignore") -> None:
        if on_doubt and rules and rules.tracked and name.name not in _HISTORIES:
            if rules.tracks(real_root / name):
                on_doubt(f"{root / name}: passed over, though git tracks a grammar there ({advice})")
            elif rules.tracked.fault:
                on_doubt(f"{root}: what is ignored is passed over, even if it is tracked; {rules.tracked.fault}")

    real_root = Path(os.path.realpath(root))
    root_rules = rules_in(real_root) if ignore else None
    pending = [(Path(), root_rules)]
    while pending:
        folder, rules = pending.pop()
        try:
            with os.scandir(root / folder) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            on_unreadable(str(root / folder), error)
            continue
        inner = []
        for entry in entries:
            try:
                is_folder = entry.is_dir(follow_symlinks=False)
                if not is_folder and not dialect_of_file(entry.path, _text_unless_linked):
                    continue
                path = real_root / folder / entry.name
                if is_folder:
                    if _is_walked(path, rules):
                        inner.append((folder / entry.name, rules and rules.inside(path)))
                    else:
                        pass_over(folder / entry.name, rules)
                elif rules and rules.ignores(path, is_folder=False):
                    pass_over(folder / entry.name, rules)
                elif entry.is_symlink() and not stays_inside(path, real_root, root_rules):
                    pass_over(folder / entry.name, rules, "it is a link; name it to have it taken")
                elif entry.is_file():
                    yield str(root / folder / entry.name)
            except OSError as error:
                on_unreadable(str(root / folder / entry.name), error)
        pending += reversed(inner)


def _text_unless_linked(path: str) -> Answer | None:
    """A link may lead out of the folder, so it is a grammar only if its name says so."""
    return None if Path(path).is_symlink() else look_on_disk(full_path(path))


def _is_walked(folder: Path, rules: IgnoreRules | None) -> bool:
    if rules is None:
        return folder.name not in _HISTORIES
    if folder.name.startswith(".") or folder.name in _NOT_SOURCES or rules.ignores(folder, is_folder=True):
        return False
    return not any(os.path.lexists(folder / marker) for marker in _ENVIRONMENT_MARKERS)


def stays_inside(link: Path, root: Path, rules: IgnoreRules | None) -> bool:
    """Whether a path, which may be a link, leads to a place that the walk from `root` reaches."""
    if access.barrier(link):
        return False
    target, folder = Path(os.path.realpath(link)), root
    if not target.is_relative_to(root):
        return False
    for name in target.relative_to(root).parts[:-1]:
        folder /= name
        if not _is_walked(folder, rules):
            return False
        rules = rules and rules.inside(folder)
    return not (rules and rules.ignores(target, is_folder=False))


def look_on_disk(question: Question) -> Answer:
    """Answers a `FileResolver`. Only a regular file is opened, since a pipe or a device could block for ever."""
    path = path_of(question)
    if barrier := access.barrier(path):
        return barrier
    try:
        if path.endswith("/"):
            return tuple(sorted(os.listdir(path)))  # noqa: PTH208 - the names are all that is needed
        status = os.stat(path)  # noqa: PTH116 - making a `Path` would take longer than the call
        file = _file(path, status.st_mtime_ns, status.st_size) if stat.S_ISREG(status.st_mode) else Missing.NOT_A_FILE
    except (OSError, ValueError):
        return Missing.ABSENT
    if isinstance(file, Missing):
        return file
    return file.saved_encoding if isinstance(question, EncodingOf) else file.text


@lru_cache(maxsize=512)
def _file(path: str, *version: int) -> TextFile | Missing:
    """The cache holds all that one grammar reads. A smaller one would evict each text just before its next use."""
    try:
        return read_file(path, Limits())
    except Unusable:
        return Missing.UNREADABLE


def _encodings(data: bytes) -> tuple[bytes, list[str]]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return mark, [encoding]
    # UTF-16 without a mark shows in the zero bytes of its ASCII characters.
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 5 + 4 * min(even, odd):
        return b"", ["utf-16-be" if even > odd else "utf-16-le"]
    return b"", ["utf-8", "cp1252", "latin-1"]


def stamp_of(path: str) -> Stamp | None:
    """Returns None for a missing file, and for a folder, whose time of change some file systems do not keep."""
    if access.barrier(path):
        return None
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return None
    return None if path.endswith("/") else (status.st_mtime_ns, status.st_size, status.st_ino)
