"""Shows progress on a terminal during long work. The display is gone when the work ends, and a pipe never gets it."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

_Item = TypeVar("_Item")


def with_progress(items: Iterable[_Item], label: str, count: int) -> Iterable[_Item]:
    if count < 2 or not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, label, total=count, console=Console(stderr=True), transient=True)


@contextmanager
def activity(label: str) -> Iterator[Callable[[str], None]]:
    """Shows a spinner during work of unknown length. It yields a function that sets the label, in rich's markup."""
    if not sys.stderr.isatty():
        yield lambda label: None
        return
    from rich.console import Console

    with Console(stderr=True).status(label) as status:
        yield status.update
