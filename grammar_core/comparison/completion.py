"""Ends a sentence that an LR parser has begun, in a way that this parser accepts.

The grammar's shortest ending nearly always does. Where precedence or a conflict forbids it, its length still guides an
A* search over the parser's own stacks.
"""

from grammar_core.analysis.cfg import Symbols
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import members
from grammar_core.comparison.table_parser import TableParser
from grammar_core.parsing.lr_machine import LrStack
from grammar_core.sentences.shortest import Shortest

_MOST_DETOURS = 12
_STEPS_TO_A_STACK = 6


class Completer:
    def __init__(self, parser: TableParser, shortest: Shortest) -> None:
        self.parser, self.shortest, self.cfg = parser, shortest, parser.cfg
        self._rests: dict[Prefix, tuple[int, Symbols]] = {}

    def completed(self, beginning: Symbols) -> Symbols | None:
        parser = self.parser
        first = parser.after_all(parser.bottom, beginning)
        if first is None:
            return None
        search, seen = BestFirst[int, tuple[LrStack, Symbols, Symbols]](), {first}
        search.add(0, (first, beginning, self._ending(first)))
        for _, (top, tokens, ending) in search.take(_MOST_DETOURS):
            last = parser.after_all(top, ending)
            if last and parser.accepts(last.state):
                return tokens + ending
            for token, following in self._successors(top):
                if following not in seen:
                    seen.add(following)
                    longer, ending = (*tokens, token), self._ending(following)
                    search.add(self.shortest.length_of(longer + ending), (following, longer, ending))
        return None

    def _successors(self, top: LrStack) -> list[tuple[int, LrStack]]:
        """Of the tokens that lead to the same reduction, as hundreds of keywords do, one stands for all."""
        found: dict[object, tuple[int, LrStack]] = {}
        for token in members(self.parser.table.expected(top.state)):
            if following := self.parser.after_all(top, (token,)):
                state = following.state
                found.setdefault((following.below, state.entry if not state.symbols else state), (token, following))
        return list(found.values())

    def _ending(self, top: LrStack) -> Symbols:
        """Dijkstra's algorithm, where a move finishes one item of the top state."""
        search = BestFirst[int, tuple[LrStack | None, Symbols]]()
        search.add(0, (top, ()), key=(top.state, id(top.below)))
        for length, (stack, symbols) in search.take():
            if stack is None:
                break
            self.parser.budget.spend(_STEPS_TO_A_STACK)
            for prefix in stack.state.kernel:
                more, rest = self._rest(prefix)
                is_last = prefix.head == self.cfg.accept
                after = None if is_last else self.parser.pushed(stack.down(prefix.dot), prefix.head)
                search.add(length + more, (after, symbols + rest), key=after and (after.state, id(after.below)))
        return self.shortest.sentence(symbols)

    def _rest(self, prefix: Prefix) -> tuple[int, Symbols]:
        if prefix not in self._rests:
            rests = (self.cfg.bodies[each][prefix.dot :] for each in prefix.productions(self.cfg))
            self._rests[prefix] = min(((self.shortest.length_of(rest), rest) for rest in rests), key=lambda x: x[0])
        return self._rests[prefix]
