"""Limits on work, and the way to stop work that is no longer wanted."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

DEEPEST_NESTING = 250
"""Readers and analyses recurse into brackets, and Python compares nested tuples on the C stack, which is small."""
STACK_DEPTH = 20 * DEEPEST_NESTING
"""The recursion limit that a program needs in order to follow the deepest nesting."""
_SHARE_OF_ONE_PATTERN = 10


class Limits(NamedTuple):
    file_size: int = 50_000_000
    """Bytes in one file."""
    rules: int = 100_000
    """Rules, declarations and alternatives in one file."""
    nesting: int = 100
    """Depth of brackets in one rule or pattern. A setting above `DEEPEST_NESTING` counts as that."""
    expansion: int = 10_000
    """Copies that one counted repetition may stand for, and characters in one pattern once it is written out."""
    states: int = 200_000
    """States of one LR automaton. It also bounds the steps of IELR(1), by `annotations._STEPS_PER_STATE`."""
    scanner_states: int = 50_000
    """States of one scanner's DFA, and characters in all its patterns. A single pattern may take a tenth of them."""
    rewrite_size: int = 2_000
    """Symbols that one rewrite may add to a grammar."""
    search_steps: int = 20_000
    """Steps of the search for one conflict's example."""
    parse_steps: int = 200_000
    """Steps of one run of an input, and productions visited in the rounds of FIRST or FOLLOW."""
    seconds: int = 120
    """Time for one analysis in the editor, and for one run of an input in another process."""
    match_seconds: int = 2
    """Time for one match of a pattern that can backtrack."""
    diff_steps: int = 3_000_000
    """Steps of the comparison of two versions."""
    rewrite_steps: int = 1_000_000
    """Alternatives that a rewrite of the whole grammar may analyse, over all its moves."""

    @property
    def states_of_one_pattern(self) -> int:
        return max(self.scanner_states // _SHARE_OF_ONE_PATTERN, 1)


class LimitExceeded(Exception):
    """Work stopped at one of the `Limits`. The message names the limit and its setting."""

    def __init__(self, what: str, limit: str) -> None:
        super().__init__(what, limit)

    def __str__(self) -> str:
        what, limit = self.args
        return f"{what} (the setting `limits.{limit.replace('_', '-')}`)"


class Interrupted(BaseException):
    """The result is no longer wanted. It is no `Exception`, so that `except Exception` lets it through."""


_watcher: ContextVar[Callable[[], None] | None] = ContextVar("watcher", default=None)


def checkpoint() -> None:
    """Every long loop calls this now and then. It may pause, or raise `Interrupted`."""
    if watcher := _watcher.get():
        watcher()


@contextmanager
def watched(watcher: Callable[[], None]) -> Iterator[None]:
    """Call `watcher` at each checkpoint of the work done inside."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
