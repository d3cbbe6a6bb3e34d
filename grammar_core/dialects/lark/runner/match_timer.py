"""In the child: ends a match of a pattern that takes too long.

Python's matcher holds the interpreter's lock, so no thread can step in. It does run signal handlers, where there is a
timer to send a signal. Elsewhere the process is ended by `faulthandler`, whose own thread needs no lock.
"""

import faulthandler
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from types import FrameType
from typing import Any

WATCHDOG_STATUS = 1 if sys.platform == "win32" else None
"""What `faulthandler` ends the process with, where it is used."""
_TICKS = 4
_LONGEST_TICK = 0.25
"""A tick is in seconds. The thread that ends this process when its parent has gone can run only at a tick."""


class MatchTooLong(BaseException):
    def __init__(self, arguments: dict[str, Any]) -> None:
        self.arguments = arguments
        """The local variables of the function that called the matcher."""


@contextmanager
def _watchdog(seconds: float) -> Iterator[None]:
    done = Event()

    def postpone() -> None:
        while not done.is_set():
            # This timer counts clock time, so it is doubled to leave room for a busy machine.
            faulthandler.dump_traceback_later(2 * seconds, exit=True)
            done.wait(seconds / _TICKS)
        faulthandler.cancel_dump_traceback_later()

    thread = Thread(target=postpone, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


if sys.platform == "win32":
    matches_limited = _watchdog

else:

    @contextmanager
    def matches_limited(seconds: float) -> Iterator[None]:
        """Raises `MatchTooLong` inside a call that has spent this much processor time on one instruction."""
        last: tuple[FrameType, int] | None = None
        ticks, interval = 0, min(seconds / _TICKS, _LONGEST_TICK)

        def tick(number: int, frame: FrameType | None) -> None:
            nonlocal last, ticks
            here = (frame, frame.f_lasti) if frame and "match" in frame.f_code.co_name else None
            ticks = ticks + 1 if here and here == last else 0
            last = here
            if frame and ticks * interval >= seconds:
                raise MatchTooLong(dict(frame.f_locals))

        signal.signal(signal.SIGVTALRM, tick)
        signal.setitimer(signal.ITIMER_VIRTUAL, interval, interval)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
