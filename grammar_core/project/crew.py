"""The child processes that take batches of items for `in_parallel`."""

import math
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event, Timer
from typing import Any

from grammar_core.base.budget import Interrupted, watched
from grammar_core.base.child_process import ChildPool, serve, usable_cores
from grammar_core.base.collector import tune_for_server
from grammar_core.project.document import Document
from grammar_core.project.recipes import Recipe, packed, unpacked

_MOST_CHILDREN = 7
"""Each child reads and analyses the grammar for itself, which takes memory."""
_BATCHES_FOR_A_CHILD = 2
"""The second one keeps the child busy while the caller is in the middle of an item."""
_SECONDS_OF_A_WAIT, _SECONDS_IDLE = 0.02, 5
_DOCUMENTS_KEPT = 4
_CHILDREN = ChildPool[bytes, list[Any]](__name__, most_idle=_MOST_CHILDREN)


class Batch:
    def __init__(self, items: list[Any], future: Future[list[Any]], is_warm: Event) -> None:
        self.items, self._future, self._is_warm = items, future, is_warm

    @property
    def is_finished(self) -> bool:
        return self._future.done()

    @property
    def results(self) -> list[Any] | None:
        """None if the child failed. The batch must be finished."""
        return None if self._future.exception() else self._future.result()

    def withdraw(self) -> bool:
        """Whether the caller had better do it: no child has begun it, or the children are still reading the grammar."""
        return self._future.cancel() or not (self.is_finished or self._is_warm.is_set())

    def wait(self) -> None:
        wait([self._future], _SECONDS_OF_A_WAIT)


class Crew:
    def __init__(self, work: Callable[[Document, Any], object], document: Document) -> None:
        self._work, self._document = work, document
        self._size = min(usable_cores() - 1, _MOST_CHILDREN)
        self._threads = ThreadPoolExecutor(max(self._size, 1))
        self._futures: list[Future[list[Any]]] = []
        self._is_warm, self._is_dismissed = Event(), Event()

    def __enter__(self) -> "Crew":
        return self

    def __exit__(self, *_: object) -> None:
        """A busy child is ended. An idle one stays for a while, since a search often comes back with more items."""
        self._is_dismissed.set()
        self._threads.shutdown(wait=False, cancel_futures=True)
        timer = Timer(_SECONDS_IDLE, _CHILDREN.close)
        timer.daemon = True
        timer.start()

    @property
    def has_room(self) -> bool:
        self._futures = [future for future in self._futures if not future.done()]
        return len(self._futures) < self._size * _BATCHES_FOR_A_CHILD and not self._is_dismissed.is_set()

    def take(self, items: list[Any]) -> Batch:
        question = packed((self._work, self._document, items))
        self._futures.append(future := self._threads.submit(self._ask, question))
        return Batch(items, future, self._is_warm)

    def _ask(self, question: bytes) -> list[Any]:
        try:
            with watched(self._end_if_dismissed):
                results = _CHILDREN.ask(question, math.inf)
        except Exception:
            self._is_dismissed.set()  # the next batch would most likely fail too
            raise
        self._is_warm.set()
        return results

    def _end_if_dismissed(self) -> None:
        if self._is_dismissed.is_set():
            raise Interrupted


def main() -> None:
    """Runs in a child. A fault ends it."""
    known: list[tuple[Recipe, Document]] = []

    def read(recipe: Recipe) -> Document:
        if not (document := next((document for other, document in known if other == recipe), None)):
            document = recipe.read()
            known[:] = [(recipe, document), *known][:_DOCUMENTS_KEPT]
        return document

    def answer(question: bytes) -> list[object]:
        work, document, items = unpacked(question, read)
        return [work(document, item) for item in items]

    tune_for_server()
    serve(answer)
