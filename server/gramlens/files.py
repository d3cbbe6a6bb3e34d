"""Reads files as people save them, and writes them back the same way."""

import codecs
import os
import stat
import sys
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from grammar_core.budget import LimitExceeded, Limits
from grammar_core.dialects import dialect_of_file
from grammar_core.neighbours import Answer, Missing

STANDARD_INPUT = "-"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class Unusable(Exception):
    """A file or a call that nothing can be done with. The message is one line that names the cause."""


class TextFile(NamedTuple):
    path: str
    text: str
    encoding: str
    mark: bytes

    def encoded(self, text: str) -> bytes:
        try:
            return self.mark + text.encode(self.encoding)
        except UnicodeEncodeError as error:
            sign = error.object[error.start]
            raise Unusable(
                f"{self.path}: the new text has `{sign}`, which {self.encoding} lacks; save it as UTF-8"
            ) from None

    def replace(self, text: str) -> None:
        """Atomically, through any symbolic link, keeping the encoding and the permissions."""
        from tempfile import mkstemp

        data, target = self.encoded(text), Path(self.path).resolve()
        try:
            if target.read_bytes() != self.encoded(self.text):
                raise Unusable(f"{self.path}: it has changed since it was read, so it is left as it is")
            status = target.stat()
            if not status.st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
                raise Unusable(f"{self.path}: it is read-only")
            handle, name = mkstemp(dir=target.parent, prefix=".gramlens-")
            try:
                with os.fdopen(handle, "wb") as scratch:
                    scratch.write(data)
                    scratch.flush()
                    os.fsync(handle)
                Path(name).chmod(stat.S_IMODE(status.st_mode))
                if hasattr(os, "geteuid") and os.geteuid() == 0:
                    os.chown(name, status.st_uid, status.st_gid)
                Path(name).replace(target)
            finally:
                Path(name).unlink(missing_ok=True)
        except OSError as error:
            raise Unusable(f"{self.path}: cannot be written: {error.strerror}") from None


def read_file(path: str, limits: Limits) -> TextFile:
    try:
        if path == STANDARD_INPUT:
            data = sys.stdin.buffer.read(limits.file_size + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limits.file_size + 1)
    except OSError as error:
        raise Unusable(f"{path}: {error.strerror}") from None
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


def full_path(path: str | Path) -> str:
    """With forward slashes. Links are not followed: they could lead out of the project."""
    return Path(os.path.abspath(path)).as_posix()  # noqa: PTH100


def grammar_files(root: str) -> Iterator[str]:
    for folder, inner, names in os.walk(root):
        inner[:] = sorted(name for name in inner if not name.startswith(".") and name != "node_modules")
        yield from (
            str(file) for name in sorted(names) if dialect_of_file(name) and (file := Path(folder, name)).is_file()
        )


def look_on_disk(path: str) -> Answer:
    """For `Neighbours`. Only a regular file is opened, since a pipe or a device could block for ever."""
    try:
        status = Path(path).stat()
        if path.endswith("/"):
            return tuple(sorted(os.listdir(path)))  # noqa: PTH208 - the names are all that is needed
        return _text(path, status.st_mtime_ns, status.st_size) if stat.S_ISREG(status.st_mode) else Missing.NOT_A_FILE
    except (OSError, ValueError):
        return Missing.ABSENT


@lru_cache(maxsize=64)
def _text(path: str, *version: int) -> str | Missing:
    try:
        return read_file(path, Limits()).text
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
