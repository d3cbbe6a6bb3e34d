"""Disjoint sets, by union and find."""

from collections.abc import Hashable


class Partition:
    def __init__(self) -> None:
        self._parents: dict[Hashable, Hashable] = {}

    def find(self, member: Hashable) -> Hashable:
        """The member that stands for its whole set."""
        parents = self._parents
        while (parent := parents.get(member, member)) != member:
            grandparent = parents[member] = parents.get(parent, parent)
            member = grandparent
        return member

    def join(self, first: Hashable, *others: Hashable) -> None:
        root = self.find(first)
        for other in others:
            self._parents[self.find(other)] = root
