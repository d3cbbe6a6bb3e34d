"""Operator precedence parsing (Floyd, 1963): LEADING, TRAILING, the relations, and the functions f and g."""

from collections.abc import Iterator
from enum import StrEnum
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from grammar_core.analysis.cfg import END
from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, members
from grammar_core.base.lazy import lazy
from grammar_core.model.grammar import Associativity


class Relation(StrEnum):
    YIELDS = "⋖"
    EQUALS = "≐"
    TAKES = "⋗"


class OperatorTable:
    def __init__(self, sets: Sets) -> None:
        self.cfg = cfg = sets.cfg
        self.unfit = [
            production
            for production in cfg.productions
            if not (body := cfg.bodies[production]) or any(min(pair) > cfg.accept for pair in pairwise(body))
        ]
        """The productions that an operator grammar cannot have: empty, or with two nonterminals side by side."""
        self.leading = Digraph[int](lambda symbol: self._outermost(symbol, 1))
        self.trailing = Digraph[int](lambda symbol: self._outermost(symbol, -1))

    def _outermost(self, nonterminal: int, direction: int) -> tuple[Bits, list[int]]:
        cfg = self.cfg
        terminals, included = 0, []
        for production in cfg.alternatives[nonterminal]:
            for symbol in cfg.bodies[production][::direction][:2]:
                if symbol < cfg.accept:
                    terminals |= 1 << symbol
                    break
                included.append(symbol)
        return terminals, included

    @lazy
    def relations(self) -> dict[tuple[int, int], dict[Relation, int]]:
        """For two terminals, each relation between them with a production that gives it. Precedence decides."""
        cells: dict[tuple[int, int], dict[Relation, int]] = {}
        for production in self.cfg.productions if not self.unfit else ():
            for left, relation, right in self._relations_in(production):
                cells.setdefault((left, right), {}).setdefault(relation, production)
        for (left, right), cell in cells.items():
            ours, theirs = self.cfg.token_precedence(left), self.cfg.token_precedence(right)
            if ours and theirs and {Relation.YIELDS, Relation.TAKES} == set(cell):
                kind = ours.associativity if ours.level == theirs.level else None
                if ours.level > theirs.level or kind in (Associativity.LEFT, Associativity.NONASSOC):
                    del cell[Relation.YIELDS]
                if ours.level < theirs.level or kind in (Associativity.RIGHT, Associativity.NONASSOC):
                    del cell[Relation.TAKES]
        return {pair: cell for pair, cell in cells.items() if cell}

    def _relations_in(self, production: int) -> Iterator[tuple[int, Relation, int]]:
        accept, body = self.cfg.accept, self.cfg.bodies[production]
        body = (END, *body[-2:]) if self.cfg.heads[production] == accept else body
        for left, right in pairwise(body):
            if left < accept < right:
                yield from ((left, Relation.YIELDS, token) for token in members(self.leading[right]))
            elif right < accept < left:
                yield from ((token, Relation.TAKES, right) for token in members(self.trailing[left]))
        for left, right in pairwise(symbol for symbol in body if symbol < accept):
            if (left, right) != (END, END):
                yield left, Relation.EQUALS, right

    @property
    def conflicts(self) -> list[tuple[int, int]]:
        return [pair for pair, cell in self.relations.items() if len(cell) > 1]

    def functions(self) -> tuple[dict[int, int], dict[int, int]] | list[tuple[str, int]]:
        """f and g, as the lengths of the longest paths in the graph of the relations; or a cycle in it."""
        terminals = sorted({token for pair in self.relations for token in pair})
        groups = {(side, token): (side, token) for token in terminals for side in "fg"}
        for (left, right), cell in self.relations.items():
            if Relation.EQUALS in cell:
                kept, merged = groups["f", left], groups["g", right]
                groups = {node: kept if group == merged else group for node, group in groups.items()}
        below: dict[tuple[str, int], list[tuple[str, int]]] = {group: [] for group in groups.values()}
        for (left, right), cell in self.relations.items():
            if Relation.TAKES in cell:
                below[groups["f", left]].append(groups["g", right])
            if Relation.YIELDS in cell:
                below[groups["g", right]].append(groups["f", left])
        heights: dict[tuple[str, int], int] = {}
        try:
            for group in TopologicalSorter(below).static_order():
                heights[group] = max((heights[lower] + 1 for lower in below[group]), default=0)
        except CycleError as cycle:
            return list(cycle.args[1])
        f, g = ({token: heights[groups[side, token]] for token in terminals} for side in "fg")
        return f, g
