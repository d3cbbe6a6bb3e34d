"""The nodes of a graph that some given nodes lead to, such as the rules that one rule uses directly or indirectly."""

from collections.abc import Callable, Hashable, Iterable, Set
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def reached_from(starts: Iterable[_Node], successors: Callable[[_Node], Iterable[_Node]]) -> Set[_Node]:
    """The set includes `starts`, and iterates in breadth-first order."""
    found = dict.fromkeys(starts)
    for node in (pending := list(found)):
        for successor in successors(node):
            if successor not in found:
                found[successor] = None
                pending.append(successor)
    return found.keys()
