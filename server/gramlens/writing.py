"""Gives a file new contents, and changes nothing else about it. A write that fails leaves the old contents."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path

_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def write_file(path: Path, data: bytes) -> None:
    """Writes atomically if a new file can be made just like the old one, and in place otherwise. Raises `OSError`."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # a device or a pipe has no contents to keep
        return
    target = Path(os.path.realpath(path))
    if not target.exists():
        with _scratch(target.parent, 0o666) as scratch:
            _fill(scratch, data)
            scratch.close()
            Path(scratch.name).replace(target)
        return
    # Renaming needs only the right to the folder. Opening the file asks the system about the file itself.
    with FileIO(target, "r+") as file:
        status = os.fstat(file.fileno())
        if not status.st_mode & _ANYONE_WRITES:  # the superuser could, but the file was marked for a reason
            raise PermissionError(errno.EACCES, "it is read-only")
        if status.st_nlink > 1 or not _swapped(target, status, data):
            _overwrite(file, status, data)


@contextmanager
def _scratch(folder: Path, mode: int) -> Iterator[FileIO]:
    path = folder / f".gramlens-{os.urandom(8).hex()}"
    file = FileIO(path, "x", opener=lambda name, flags: os.open(name, flags, mode))
    try:
        with file:
            yield file
    finally:
        path.unlink(missing_ok=True)


def _fill(file: FileIO, data: bytes) -> None:
    file.seek(0)
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]
    file.truncate()
    os.fsync(file.fileno())


def _swapped(target: Path, status: os.stat_result, data: bytes) -> bool:
    """Whether a copy with the same owner, group, attributes and mode could take the file's place."""
    if sys.platform != "linux":
        return False  # elsewhere Python cannot copy attributes, access lists or alternate streams
    try:
        with _scratch(target.parent, 0o600) as scratch:
            _fill(scratch, data)
            os.fchown(scratch.fileno(), status.st_uid, status.st_gid)
            wanted, inherited = _attributes(target), _attributes(Path(scratch.name))
            for name in inherited.keys() - wanted.keys():
                os.removexattr(scratch.fileno(), name)
            for name, value in wanted.items() - inherited.items():
                os.setxattr(scratch.fileno(), name, value)
            os.fchmod(scratch.fileno(), stat.S_IMODE(status.st_mode))
            Path(scratch.name).replace(target)
    except OSError as error:
        # These say that the copy is not allowed, or that the file is a mount point. A full disk is a real failure.
        if error.errno in (errno.EACCES, errno.EPERM, errno.EINVAL, errno.ENOTSUP, errno.EROFS, errno.EBUSY):
            return False
        raise
    return True


def _attributes(path: Path) -> dict[str, bytes]:
    """The extended attributes, among which Linux keeps access lists and security labels."""
    assert sys.platform == "linux"
    try:
        return {name: os.getxattr(path, name) for name in os.listxattr(path)}
    except OSError as error:
        if error.errno == errno.ENOTSUP:
            return {}
        raise


def _overwrite(file: FileIO, status: os.stat_result, data: bytes) -> None:
    """A copy of the old contents stays on disk until the file is whole, in case the process is killed meanwhile."""
    from tempfile import mkstemp

    old, target = file.readall(), Path(file.name)
    handle, name = mkstemp(prefix="gramlens-", suffix=target.suffix)
    try:
        with FileIO(handle, "w") as copy:
            _fill(copy, old)
    except BaseException:
        Path(name).unlink()
        raise
    try:
        _fill(file, data)
    except BaseException:
        try:
            _fill(file, old)
        except OSError as error:
            raise OSError(error.errno, f"{error.strerror}; its old contents are in {name}") from None
        Path(name).unlink()
        raise
    Path(name).unlink()
    if target.stat().st_mode != status.st_mode:
        with suppress(PermissionError):  # writing clears the set-ID bits, and only the owner may set them again
            target.chmod(stat.S_IMODE(status.st_mode))
