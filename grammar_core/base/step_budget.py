"""A budget that is dealt out to the stages of a long job. It counts steps, so every machine gets the same result."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from grammar_core.base.budget import checkpoint

Progress: TypeAlias = Callable[[str, float], None]
"""A listener that is told the present stage, and the share of the budget that is spent."""
_STEPS_TO_A_CHECKPOINT = 5000


class _ShareSpent(Exception):
    """The present stage has used its share."""


class StepBudget:
    def __init__(self, steps: int, progress: Progress | None = None) -> None:
        self.total = self._ceiling = steps
        self.spent = self._next_checkpoint = 0
        self.has_run_out = False
        """Whether any stage was ended for want of steps."""
        self._progress, self._title = progress, ""

    def spend(self, steps: int = 1) -> None:
        self.spent += steps
        if self.spent >= self._next_checkpoint:
            self._next_checkpoint = self.spent + _STEPS_TO_A_CHECKPOINT
            self.announce(self._title)
        if self.spent > self._ceiling:
            self.has_run_out = True
            raise _ShareSpent

    def announce(self, title: str) -> None:
        self._title = title
        checkpoint()
        if self._progress:
            self._progress(title, min(self.spent / self.total, 1))

    @contextmanager
    def share(self, fraction: float, title: str = "") -> Iterator[None]:
        """The work inside ends quietly once it has taken `fraction` of the steps that are left."""
        outer = self._ceiling
        self._ceiling = self.spent + int(max(outer - self.spent, 0) * fraction)
        self.announce(title or self._title)
        try:
            yield
        except (_ShareSpent, RecursionError):  # a chain of rules can be longer than the stack is deep
            pass
        finally:
            self._ceiling = outer
