"""Earley's parser, cut down for deciding thousands of short sentences.

Unlike `parsing/earley.py`, it explains no error and keeps no steps. Its items are the LR engine's prefixes. It keeps
only the items that can go on with the next token.
"""

from typing import TypeAlias

from grammar_core.analysis.cfg import END, Symbols
from grammar_core.analysis.lr.prefixes import Prefix, Tries
from grammar_core.analysis.sets import Sets
from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.attempts import Attempt, Reduction
from grammar_core.model.inputs import CannotRun
from grammar_core.sentences.shortest import Shortest

_ENDS = (END,) * 10
"""Rules can name the end marker, so a sentence is padded with these. A sentence that may need more is not judged."""

_Item: TypeAlias = tuple[Prefix, int]
"""A prefix, and the column where it began."""
_Column: TypeAlias = dict[_Item, tuple[Prefix, int, int, Prefix | None] | None]
"""How each item was first made: from which prefix in which column, over which symbol, completed by which prefix."""


class ChartParser:
    def __init__(self, sets: Sets, shortest: Shortest, budget: StepBudget) -> None:
        self.cfg, self.nullable, self.shortest, self.budget = sets.cfg, sets.nullable, shortest, budget
        self.roots = Tries(sets).roots

    def parse(self, sentence: Symbols) -> Attempt:
        """Raises `CannotRun`."""
        symbols = (*sentence, *_ENDS)
        columns = self._columns(self.cfg.accept, symbols)
        for end in range(len(sentence) + 1, len(columns)):
            if whole := self._whole(columns[end], self.cfg.accept):
                return Attempt(True, len(sentence), self._reductions(columns, whole, end), is_only_parse=False)
        if len(columns) > len(symbols):
            raise CannotRun(f"The rules ask for the end of the input {len(_ENDS)} times or more.")
        return Attempt(False, min(len(columns) - 1, len(sentence)))

    def derives(self, symbol: int, form: Symbols) -> bool:
        """Whether `symbol` derives `form`, which may hold nonterminals."""
        columns = self._columns(symbol, form)
        return form == (symbol,) or (len(columns) > len(form) and self._whole(columns[-1], symbol) is not None)

    def _whole(self, column: _Column, symbol: int) -> Prefix | None:
        complete = (prefix for prefix, origin in column if prefix.complete and not origin)
        return next((prefix for prefix in complete if prefix.head == symbol), None)

    def _columns(self, start: int, symbols: Symbols) -> list[_Column]:
        roots, accept = self.roots, self.cfg.accept
        columns: list[_Column] = [{(roots[start], 0): None}]
        callers: list[dict[int, list[_Item]]] = []
        for here, column in enumerate(columns):
            symbol = symbols[here] if here < len(symbols) else None
            ahead = 0 if symbol is None else 1 << symbol if symbol < accept else -1
            callers.append({})
            scanned: _Column = {}
            items, steps = list(column), 0
            for item in items:
                prefix, origin = item
                made: _Column = {}
                if prefix.complete and origin < here:
                    for caller, began in callers[origin].get(prefix.head, ()):
                        made[caller.next[prefix.head], began] = (caller, origin, prefix.head, prefix)
                for called in prefix.calls:
                    if roots[called].first & ahead or ahead < 0:
                        callers[here].setdefault(called, []).append(item)
                        made[roots[called], here] = None
                    if called in self.nullable:
                        made[prefix.next[called], origin] = (prefix, here, called, None)
                if symbol in prefix.next:
                    scanned[prefix.next[symbol], origin] = (prefix, here, symbol, None)
                steps += 1 + len(made) + len(prefix.calls) // 4
                for new_item, way in made.items():
                    if new_item not in column and (new_item[0].nullable or new_item[0].first & ahead or ahead < 0):
                        column[new_item] = way
                        items.append(new_item)
            self.budget.spend(steps)
            if scanned:
                columns.append(scanned)
        return columns

    def _reductions(self, columns: list[_Column], whole: Prefix, end: int) -> tuple[Reduction, ...]:
        """A rightmost derivation, backwards. Each item was first made from older items, so the walk meets no cycle."""
        cfg, found = self.cfg, []
        pending: list[tuple[int, Prefix | None, int, int]] = [(whole.head, whole, 0, end)]
        while pending:
            self.budget.spend()
            head, prefix, start, end = pending.pop()
            if prefix is None:
                production = self.shortest.productions[head]
                found.append(Reduction(production, start, end))
                pending += [(symbol, None, start, end) for symbol in cfg.bodies[production]]
                continue
            found.append(Reduction(cfg.alternatives[head][prefix.complete[0]], start, end))
            children = []
            while way := columns[end][prefix, start]:
                prefix, middle, symbol, child = way
                if symbol > cfg.accept:
                    children.append((symbol, child, middle, end))
                end = middle
            pending += reversed(children)
        return tuple(reversed(found))
