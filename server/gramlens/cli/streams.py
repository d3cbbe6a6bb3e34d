"""Standard streams that never raise, so that a command ends with its own status whatever became of its reader."""

import errno
import io
import os
import sys
import time
from contextlib import suppress
from typing import Any, TextIO

from gramlens.cli.terminal import complain

_SECONDS_UNTIL_RETRY = 0.01


class Outlet(io.RawIOBase):
    """Passes bytes on until the first failure, and drops them from then on."""

    def __init__(self, raw: io.RawIOBase, title: str) -> None:
        self._raw, self._title, self._is_open = raw, title, True
        self.has_failed = False
        """Whether output was lost. A reader that leaves early, as `head` does, has all that it wanted."""

    def writable(self) -> bool:
        return True

    @property
    def is_heard(self) -> bool:
        return self._is_open

    def fileno(self) -> int:
        return self._raw.fileno()

    def isatty(self) -> bool:
        """Windows takes `NUL` for a terminal too, but one that has no size."""
        with suppress(OSError):
            return self._raw.isatty() and os.get_terminal_size(self.fileno()) is not None
        return False

    def write(self, data: Any) -> int:
        while self._is_open:
            try:
                if (count := self._raw.write(data)) is not None:
                    return count
                time.sleep(_SECONDS_UNTIL_RETRY)  # the pipe is full, and its maker set it not to block
            except OSError as error:
                self._is_open = False
                self._report(error)
        return len(data)

    def _report(self, error: OSError) -> None:
        reader_left = isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)
        self.has_failed = not reader_left
        if self.has_failed and self._title:
            complain(f"{self._title}: cannot be written: {error.strerror}")


def guard_streams() -> Outlet:
    """Returns the outlet of standard output."""
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())
    sys.stderr, _ = _guarded(sys.stderr, "")
    sys.stdout, outlet = _guarded(sys.stdout, "standard output")
    return outlet


def has_reader() -> bool:
    """False once standard output is being dropped. A command that could write for long then stops."""
    outlet = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    return not isinstance(outlet, Outlet) or outlet.is_heard


def write_utf8_unless_shown() -> None:
    """Call this for a format whose readers assume UTF-8. On Windows, a pipe would get the system's code page."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)


def _guarded(stream: TextIO | None, title: str) -> tuple[TextIO, Outlet]:
    """Python gives no stream for a descriptor that was closed when it started."""
    if not isinstance(stream, io.TextIOWrapper):
        outlet = Outlet(io.FileIO(os.devnull, "w"), title)
        return io.TextIOWrapper(io.BufferedWriter(outlet), "utf-8", "gramlens"), outlet
    raw = stream.buffer.raw if isinstance(stream.buffer, io.BufferedWriter) else stream.buffer
    assert isinstance(raw, io.RawIOBase)
    outlet, by_line = Outlet(raw, title), stream.line_buffering or stream.write_through
    return io.TextIOWrapper(io.BufferedWriter(outlet), stream.encoding, "gramlens", line_buffering=by_line), outlet
