"""The digraph algorithm of DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).

It solves F(x) = F'(x) ∪ ⋃ {F(y) | x R y} in one pass over the strongly connected components of R. Here it keeps its own
stack, so depth is no limit, and it visits only what is asked for.
"""

from collections.abc import Callable, Hashable, Iterable
from types import MethodType
from typing import TypeVar
from weakref import WeakMethod

from grammar_core.base.bits import Bits
from grammar_core.base.budget import checkpoint

X = TypeVar("X", bound=Hashable)


class Digraph(dict[X, Bits]):
    """F, as a mapping that fills itself."""

    def __init__(self, define: Callable[[X], tuple[Bits, Iterable[X]]]) -> None:
        """`define(x)` gives F'(x) and each y with x R y."""
        # The method's owner usually holds this digraph. That cycle would keep an old grammar until the next collection.
        self._definer = WeakMethod(define) if isinstance(define, MethodType) else lambda: define

    def __missing__(self, x: X) -> Bits:
        # Only finished components are stored, so an interruption, or another thread, leaves the mapping sound.
        checkpoint()
        define, solved = self._definer(), self.get
        assert define
        stack, depths = [x], {x: 0}
        suspended = []
        value, related = define(x)
        pending, depth, low = iter(related), 0, 0
        while True:
            for y in pending:
                if (known := solved(y)) is not None:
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
                        self[stack.pop()] = value
                if not suspended:
                    return value
                pending, outer_value, depth, outer_low = suspended.pop()
                value |= outer_value
                if outer_low < low:
                    low = outer_low
