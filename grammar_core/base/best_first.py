"""Best-first search: Dijkstra's algorithm, or A* if a cost includes an estimate of what is left."""

from collections.abc import Hashable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import Generic, TypeVar

from grammar_core.base.budget import checkpoint

_Cost = TypeVar("_Cost", bound=int | tuple[object, ...])
_Node = TypeVar("_Node")
_STEPS_TO_A_CHECKPOINT = 64


class BestFirst(Generic[_Cost, _Node]):
    """The open nodes of a search. The caller loops over `take`, and calls `add` for each successor of a node.

    Among nodes of equal cost, the oldest comes first, unless `newest_first` is set. A cost can be a tuple, whose later
    fields then break ties.
    """

    def __init__(self, newest_first: bool = False) -> None:
        self._heap: list[tuple[_Cost, int, Hashable, _Node]] = []
        self._ages = count(0, -1 if newest_first else 1)
        self._closed: set[Hashable] = set()

    def add(self, cost: _Cost, node: _Node, key: Hashable = None) -> None:
        """Nodes with the same `key` are ways to the same place, so only the first to be taken counts."""
        if key not in self._closed:
            heappush(self._heap, (cost, next(self._ages), key, node))

    def take(self, steps: int | None = None, below: _Cost | None = None) -> Iterator[tuple[_Cost, _Node]]:
        """Yields the cheapest nodes: at most `steps`, and only those that cost less than `below`.

        The others stay open, and a later call goes on with them.
        """
        heap, closed, taken = self._heap, self._closed, 0
        while heap and taken != steps and (below is None or heap[0] < (below,)):
            cost, _, key, node = heappop(heap)
            if key not in closed:
                if key is not None:
                    closed.add(key)
                if not taken % _STEPS_TO_A_CHECKPOINT:
                    checkpoint()
                taken += 1
                yield cost, node
