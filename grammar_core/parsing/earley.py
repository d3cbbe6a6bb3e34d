"""Earley's parser (1970), for any grammar, with the step for empty rules of Aycock and Horspool (2002)."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import END
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, bits_of
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.wording import counted
from grammar_core.parsing.repair import Repairer
from grammar_core.parsing.trace import Branch, Trace

_ITEMS_PER_STEP = 16
_ENDS = 3
"""How often the end marker is offered: rules can name it too."""


class Column:
    """The items after some tokens. An item is a production, a dot, and the column where it began."""

    def __init__(self, before: "Column | None") -> None:
        self.before = before
        self.position: int = before.position + 1 if before else 0
        self.items: dict[tuple[int, int, Column], None] = {}
        self.waiting: dict[int, list[tuple[int, int, Column]]] = {}
        self.complete: dict[int, list[tuple[int, Column]]] = {}


class _Fragment(NamedTuple):
    """The part of a production before its dot is to be parsed, from `origin` to `end`."""

    production: int
    dot: int
    origin: Column
    end: Column
    within: frozenset[tuple[int, Column]]
    """The rules under way that end here too. Meeting one again would be a cycle."""
    then: "_Fragment | None"


_Taken: TypeAlias = "tuple[int, _Taken] | None"


class Earley:
    def __init__(self, sets: Sets, trace: Trace) -> None:
        self.cfg, self.nullable, self.trace = sets.cfg, sets.nullable, trace

    def _closed(self, column: Column, items: list[tuple[int, int, Column]]) -> Column:
        cfg = self.cfg
        for count, item in enumerate(items):
            if item in column.items:
                continue
            if not count % _ITEMS_PER_STEP:
                self.trace.spend()
            column.items[item] = None
            production, dot, origin = item
            if dot == len(cfg.bodies[production]):
                column.complete.setdefault(cfg.heads[production], []).append((production, origin))
                items += [(each, at + 1, start) for each, at, start in origin.waiting.get(cfg.heads[production], ())]
                continue
            symbol = cfg.bodies[production][dot]
            if symbol not in column.waiting:
                items += [(each, 0, column) for each in cfg.alternatives[symbol]]
            column.waiting.setdefault(symbol, []).append(item)
            if symbol in self.nullable:
                items.append((production, dot + 1, origin))
        return column

    def after(self, column: Column, token: int) -> Column | None:
        for _ in range(_ENDS if token == END else 1):
            if token not in column.waiting:
                return None
            column = self._closed(
                Column(column), [(each, dot + 1, start) for each, dot, start in column.waiting[token]]
            )
            if token != END or self.cfg.accept in column.complete:
                return column
        return None

    def likely(self, column: Column) -> Bits:
        return bits_of(symbol for symbol in column.waiting if symbol < self.cfg.accept)

    def start(self) -> Column:
        column = Column(None)
        return self._closed(column, [(0, 0, column)])

    def run(self, most: int) -> None:
        trace, cfg, position, column = self.trace, self.cfg, 0, self.start()
        while cfg.accept not in column.complete:
            token = trace.token(position)
            if following := self.after(column, token):
                done = [cfg.names[each] for each in following.complete if each in cfg.written][:8]
                action = f"read {cfg.names[token]}: {counted(len(following.items), 'item')}"
                if token == END:
                    trace.step(trace.last_verb, trace.last_verb, position, iter(()))
                else:
                    trace.step("scan", f"{action}, completes {' '.join(done)}" if done else action, position, iter(()))
                column, position = following, position + 1
                continue
            try:
                repair = Repairer(self, trace).report(column, position)
            except LimitExceeded:
                trace.fail(position, self.likely(column))
                return
            trace.step("error", f"error: {trace.faults[-1].suggestion or 'stop'}", position, iter(()))
            if repair is None:
                return
            for each in repair.inserted:
                column = self.after(column, each) or column
            position += repair.deleted
        trace.accepted = not trace.faults
        trees = list(islice(self._trees(column), most + 1)) if trace.accepted and most else []
        trace.trees = trees[:most]
        if len(trees) > 1:
            count = f"more than {most}" if len(trees) > most else len(trees)
            trace.notes.append(f"The input is ambiguous: it has {count} parses.")

    def _trees(self, last: Column) -> Iterator[Branch]:
        """From the right, by a search that the columns keep from every dead end but a cycle."""
        cfg = self.cfg
        ((production, first),) = last.complete[cfg.accept]
        goal: _Fragment | None = _Fragment(production, len(cfg.bodies[production]), first, last, frozenset(), None)
        pending: list[tuple[_Fragment | None, _Taken]] = [(goal, None)]
        while pending:
            self.trace.spend()
            goal, taken = pending.pop()
            if goal is None:
                yield self._tree(taken, last.position)
            elif not goal.dot:
                pending.append((goal.then, taken))
            elif (symbol := cfg.bodies[goal.production][goal.dot - 1]) < cfg.accept:
                assert goal.end.before
                pending.append((goal._replace(dot=goal.dot - 1, end=goal.end.before, within=frozenset()), taken))
            else:
                for inner, start in reversed(goal.end.complete.get(symbol, ())):
                    if (goal.production, goal.dot - 1, goal.origin) in start.items and (
                        symbol,
                        start,
                    ) not in goal.within:
                        rest = goal._replace(
                            dot=goal.dot - 1, end=start, within=goal.within if start is goal.end else frozenset()
                        )
                        within = frozenset(each for each in goal.within if each[1] is start) | {(symbol, start)}
                        pending.append(
                            (_Fragment(inner, len(cfg.bodies[inner]), start, goal.end, within, rest), (inner, taken))
                        )

    def _tree(self, taken: _Taken, position: int) -> Branch:
        cfg, productions = self.cfg, []
        while taken:
            productions.append(taken[0])
            taken = taken[1]
        root = Branch(cfg.bodies[0][0], 0)
        pending = [root, Branch(END, 0)]
        while pending:
            node = pending.pop()
            node.step = min(max(position - 1, 0), len(self.trace.steps) - 1)
            if node.symbol < cfg.accept:
                position -= 1
                node.lexeme = self.trace.leaf(position).lexeme
            else:
                node.children = [Branch(each, 0) for each in cfg.bodies[productions.pop()]]
                pending += node.children
        return root
