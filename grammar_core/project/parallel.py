"""Does the same work on many items of one document, such as its inputs. Once that proves long, it uses every core.

The caller's thread always works too, and child processes only take batches off it. Whatever goes wrong in a child, the
caller does that batch again, so a fault is raised at its own item, as it would be without children.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from time import monotonic
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from grammar_core.base.budget import checkpoint
from grammar_core.project.document import Document

if TYPE_CHECKING:
    from grammar_core.project.crew import Batch, Crew

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

SECONDS_ALONE = 0.25
"""A child needs about as long to start."""
_SECONDS_OF_A_BATCH, _LARGEST_BATCH = 0.1, 500
_MOST_AHEAD = 1000
"""The most results that the caller keeps while it waits for an earlier one."""


def in_parallel(
    work: Callable[[Document, _Item], _Result], document: Document, items: Iterable[_Item]
) -> Iterator[_Result]:
    """The results come in the order of the items, which are taken a little ahead, and only on the caller's thread.

    `work`, the items and the results must be fit to pickle; the first two may hold documents. `work` must open no file,
    because a child knows nothing of what may be opened.
    """
    pending, seconds, count = iter(items), 0.0, 0
    for item in pending:
        checkpoint()
        began = monotonic()
        result = work(document, item)
        seconds, count = seconds + monotonic() - began, count + 1
        yield result
        if seconds >= SECONDS_ALONE:
            from grammar_core.project.crew import Crew  # most runs are short, and need no processes

            with Crew(work, document) as crew:
                yield from _SharedWork(work, document, crew, seconds / count).results(pending)


class _Done(NamedTuple, Generic[_Result]):
    results: list[_Result]
    fault: Exception | None = None


class _SharedWork(Generic[_Item, _Result]):
    def __init__(self, work: Callable[[Document, _Item], _Result], document: Document, crew: "Crew", pace: float):
        self._work, self._document, self._crew = work, document, crew
        self._pace = pace
        """The seconds that an item has lately taken."""

    def results(self, pending: Iterator[_Item]) -> Iterator[_Result]:
        queue: deque[Batch | _Done[_Result]] = deque()
        while True:
            checkpoint()
            own = list(islice(pending, len(queue) < _MOST_AHEAD))
            place = len(queue)
            while own and self._crew.has_room and (batch := list(islice(pending, self._batch_size))):
                queue.append(self._crew.take(batch))
            if own:
                queue.insert(place, self._done_here(own))
            elif not queue:
                return
            else:
                self._help_with(queue)
            while queue and (isinstance(first := queue[0], _Done) or first.is_finished):
                queue.popleft()
                done = first if isinstance(first, _Done) else self._collected(first)
                yield from done.results
                if done.fault:
                    raise done.fault

    @property
    def _batch_size(self) -> int:
        return max(1, min(int(_SECONDS_OF_A_BATCH / max(self._pace, 1e-6)), _LARGEST_BATCH))

    def _help_with(self, queue: "deque[Batch | _Done[_Result]]") -> None:
        """Takes back a batch that no child is well into, or else waits a moment for the first."""
        batches = [(place, entry) for place, entry in enumerate(queue) if not isinstance(entry, _Done)]
        for place, batch in reversed(batches):
            if batch.withdraw():
                queue[place] = self._done_here(batch.items)
                return
        if batches:
            batches[0][1].wait()

    def _collected(self, batch: "Batch") -> _Done[_Result]:
        return self._done_here(batch.items) if (results := batch.results) is None else _Done(results)

    def _done_here(self, items: list[_Item]) -> _Done[_Result]:
        results = []
        for item in items:
            checkpoint()
            began = monotonic()
            try:
                results.append(self._work(self._document, item))
            except Exception as fault:
                return _Done(results, fault)
            self._pace = (3 * self._pace + monotonic() - began) / 4
        return _Done(results)
