"""The digraph algorithm of DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).

It solves F(x) = F'(x) ∪ ⋃ {F(y) | x R y} in one pass over the strongly connected components of R. Here it keeps its own
stack, so depth is no limit, and it visits only what is asked for.
"""

from collections.abc import Callable, Hashable, Iterable
from types import MethodType
from typing import Generic, TypeVar
from weakref import WeakMethod

from grammar_core.base.bits import Bits
from grammar_core.base.budget import checkpoint

X = TypeVar("X", bound=Hashable)


class Digraph(Generic[X]):
    def __init__(self, define: Callable[[X], tuple[Bits, Iterable[X]]]) -> None:
        """`define(x)` gives F'(x) and each y with x R y."""
        # A method's owner usually holds this in turn. Such a cycle would keep an old grammar until the next collection.
        self._definer = WeakMethod(define) if isinstance(define, MethodType) else lambda: define
        self._solved: dict[X, Bits] = {}

    def __getitem__(self, x: X) -> Bits:
        value = self._solved.get(x)
        if value is None:
            checkpoint()
            self._traverse(x)
            return self._solved[x]
        return value

    def _traverse(self, x: X) -> None:
        # Only finished components reach `solved`, so an interruption, or another thread, leaves it sound.
        define, solved = self._definer(), self._solved
        assert define
        stack, depths = [x], {x: 0}
        suspended = []
        value, related = define(x)
        pending, depth, low = iter(related), 0, 0
        while True:
            for y in pending:
                if (known := solved.get(y)) is not None:
                    value |= known
                elif (its_depth := depths.get(y)) is not None:
                    if its_depth < low:
                        low = its_depth
                else:
                    suspended.append((pending, value, depth, low))
                    depths[y] = depth = low = len(stack)
                    stack.append(y)
                    value, related = define(y)
                    pending = iter(related)
                    break
            else:
                if low == depth:
                    while len(stack) > depth:
                        solved[stack.pop()] = value
                if not suspended:
                    return
                pending, outer_value, depth, outer_low = suspended.pop()
                value |= outer_value
                if outer_low < low:
                    low = outer_low
