"""Ends a sentence that an LR parser has begun, in a way that this parser accepts.

The grammar's shortest ending nearly always does. Where precedence or a conflict forbids it, its length still guides an
A* search over the parser's own stacks.
"""

from heapq import heappop, heappush
from itertools import count

from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.shortest import Shortest
from grammar_core.base.bits import members
from grammar_core.comparison.attempts import Symbols
from grammar_core.comparison.table_parser import StackTop, TableParser

_MOST_DETOURS = 12
_STEPS_TO_A_STACK = 6


class Completer:
    def __init__(self, parser: TableParser, shortest: Shortest) -> None:
        self.parser, self.shortest, self.cfg = parser, shortest, parser.cfg
        self._rests: dict[Prefix, tuple[int, Symbols]] = {}

    def completed(self, beginning: Symbols) -> Symbols | None:
        parser, order = self.parser, count()
        first = parser.after(parser.bottom, beginning)
        if first is None:
            return None
        pending, seen = [(0, next(order), first, beginning, self._ending(first))], {first}
        for _ in range(_MOST_DETOURS):
            if not pending:
                break
            *_, top, tokens, ending = heappop(pending)
            last = parser.after(top, ending)
            if last and parser.accepts(last):
                return tokens + ending
            for token, following in self._successors(top):
                if following not in seen:
                    seen.add(following)
                    longer, ending = (*tokens, token), self._ending(following)
                    heappush(
                        pending, (self.shortest.length_of(longer + ending), next(order), following, longer, ending)
                    )
        return None

    def _successors(self, top: StackTop) -> list[tuple[int, StackTop]]:
        """Of the tokens that lead to the same reduction, as hundreds of keywords do, one stands for all."""
        found: dict[object, tuple[int, StackTop]] = {}
        for token in members(self.parser.table.expected(top.state)):
            if following := self.parser.after(top, (token,)):
                state = following.state
                found.setdefault((following.below, state.entry if not state.symbols else state), (token, following))
        return list(found.values())

    def _ending(self, top: StackTop) -> Symbols:
        """Dijkstra's algorithm, where a move finishes one item of the top state."""
        order, seen = count(), set()
        pending: list[tuple[int, int, StackTop | None, Symbols]] = [(0, next(order), top, ())]
        while True:
            length, _, stack, symbols = heappop(pending)
            if stack is None:
                return tuple(self.shortest.sentence(list(symbols)))
            if (place := (stack.state, id(stack.below))) in seen:
                continue
            seen.add(place)
            self.parser.budget.spend(_STEPS_TO_A_STACK)
            for prefix in stack.state.kernel:
                more, rest = self._rest(prefix)
                is_last = prefix.head == self.cfg.accept
                following = None if is_last else self.parser.pushed(stack.down(prefix.dot), prefix.head)
                heappush(pending, (length + more, next(order), following, symbols + rest))

    def _rest(self, prefix: Prefix) -> tuple[int, Symbols]:
        if prefix not in self._rests:
            rests = (self.cfg.bodies[each][prefix.dot :] for each in prefix.productions(self.cfg))
            self._rests[prefix] = min(((self.shortest.length_of(rest), rest) for rest in rests), key=lambda x: x[0])
        return self._rests[prefix]
