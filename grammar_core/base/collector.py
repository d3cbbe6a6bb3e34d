"""Tunes Python's garbage collector: one policy for each kind of process, and one for a kind of work.

Until a process picks its policy, it has the threshold that `gramlens/__init__.py` sets before it imports the engine.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

SOME_GARBAGE, MUCH_GARBAGE = 50_000, 300_000
"""Thresholds for `collect_if_over`, in objects made since the last collection."""


def tune_for_command() -> None:
    """An analysis makes a great many objects and frees none until it ends, so a collection before then is wasted."""
    gc.set_threshold(2_000_000, 1, 1)


def tune_for_server() -> None:
    """A server runs for days, so its old generations are collected too. The imported modules need no visits."""
    gc.freeze()
    gc.set_threshold(50_000, 2, 5)


def tune_for_worker() -> None:
    """A pause in an analysis delays a diagnostic, so the worker picks its own moments and calls `collect_if_over`."""
    gc.disable()
    gc.freeze()


def tune_for_lark() -> None:
    """Lark's parse forests are large and live until a run ends, so frequent collections would find nothing."""
    gc.freeze()
    gc.set_threshold(200_000, 5, 20)


def collect_if_over(threshold: int) -> None:
    """An automaton is cyclic, so only the collector frees it."""
    if gc.get_count()[0] > threshold:
        gc.collect()


@contextmanager
def without_collection() -> Iterator[None]:
    """For building a large tree, which has no cycles. The collector would walk it again and again as it grows."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
