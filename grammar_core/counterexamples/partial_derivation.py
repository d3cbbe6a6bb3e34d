"""Derivations under construction: grown outwards from one item, and then downwards."""

from collections import deque

from grammar_core.analysis.chains import first_chain
from grammar_core.analysis.sets import Sets
from grammar_core.parsing.trace import Branch
from grammar_core.parsing.trees import ParseTree
from grammar_core.sentences.shortest import Shortest


class PartialDerivation:
    """A tree with a dot in it. `read` counts the leaves before the dot, and `pending` has the open leaves after it."""

    def __init__(self, sets: Sets, shortest: Shortest, production: int, dot: int) -> None:
        self.sets, self.cfg, self.shortest = sets, sets.cfg, shortest
        self.root, self.read = Branch(self.cfg.heads[production]), dot
        self.pending = deque(self.root.expand(self.cfg, production)[dot:])

    def climb(self, production: int, place: int) -> None:
        """Makes the tree a child of a new root, at a place of `production` that has the old root's symbol."""
        inner, self.root = self.root, Branch(self.cfg.heads[production])
        children = self.root.expand(self.cfg, production)
        children[place] = inner
        self.read += place
        self.pending += children[place + 1 :]

    def expand(self, production: int) -> None:
        self.pending.extendleft(reversed(self.pending.popleft().expand(self.cfg, production)))

    def erase(self) -> None:
        """Derives ε from the first open leaf."""
        remaining = len(self.pending) - 1
        while len(self.pending) > remaining:
            self.expand(self.shortest.productions[self.pending[0].symbol])

    def keep(self) -> None:
        self.pending.popleft()

    def begin_with(self, token: int) -> None:
        """Expands the open leaves until `token` comes right after the dot."""
        while not self.sets.first[self.pending[0].symbol] >> token & 1:
            self.erase()
        for production, place in first_chain(self.sets, self.pending[0].symbol, token):
            self.expand(production)
            for _ in range(place):
                self.erase()

    def unwrap(self) -> None:
        """Takes off the augmenting rule, which the author did not write."""
        if self.root.symbol == self.cfg.accept and self.root.children:
            self.read -= len(self.root.children) - 2
            self.root = self.root.children[-2]

    def finished(self) -> ParseTree:
        order = [self.root]
        for node in order:
            order += node.children or ()
        done: dict[Branch, ParseTree] = {}
        for node in reversed(order):
            children = None if node.children is None else [done[child] for child in node.children]
            done[node] = ParseTree(self.cfg.names[node.symbol], children)
        return done[self.root]

    def leaves(self) -> list[int]:
        found, pending = [], [self.root]
        while pending:
            node = pending.pop()
            if node.children is None:
                found.append(node.symbol)
            pending += reversed(node.children or ())
        return found
