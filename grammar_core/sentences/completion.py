"""Ends a sentence that an LR parser has begun, in a way that this parser accepts.

The parser nearly always accepts the grammar's shortest ending. Where precedence or a conflict forbids that ending, its
length is the estimate for an A* search over the parser's stacks.
"""

from grammar_core.analysis.cfg import Symbols
from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import members
from grammar_core.base.step_budget import StepBudget
from grammar_core.parsing.lr_machine import SHIFT, LrMachine, LrStack
from grammar_core.sentences.shortest import Shortest

_MOST_DETOURS = 12
_STEPS_TO_A_MOVE, _STEPS_TO_A_STACK = 2, 6


class Completer:
    def __init__(self, parser: LrMachine, shortest: Shortest, budget: StepBudget) -> None:
        self.parser, self.shortest, self.cfg, self.budget = parser, shortest, parser.cfg, budget
        self._rests: dict[Prefix, tuple[int, Symbols]] = {}

    def completed(self, beginning: Symbols) -> Symbols | None:
        """The beginning with its ending, or None if a few tries find none that the parser accepts."""
        first = self._after(self.parser.bottom, beginning)
        ending = first and self.accepted_ending(first)
        return None if ending is None else beginning + ending

    def accepted_ending(self, first: LrStack) -> Symbols | None:
        search, seen = BestFirst[int, tuple[LrStack, Symbols, Symbols]](), {first}
        search.add(0, (first, (), self.shortest_ending(first)))
        for _, (top, tokens, ending) in search.take(_MOST_DETOURS):
            last = self._after(top, ending)
            if last and self.parser.accepts(last.state):
                return tokens + ending
            for token, following in self._successors(top):
                if following not in seen:
                    seen.add(following)
                    longer, ending = (*tokens, token), self.shortest_ending(following)
                    search.add(self.shortest.length_of(longer + ending), (following, longer, ending))
        return None

    def _after(self, stack: LrStack, tokens: Symbols) -> LrStack | None:
        """The stack once the parser has shifted each token, or None at an error."""
        for token in tokens:
            for action, following in self.parser.moves(stack, token):
                self.budget.spend(_STEPS_TO_A_MOVE)
                if action == SHIFT:
                    stack = following
                    break
            else:
                return None
        return stack

    def _successors(self, top: LrStack) -> list[tuple[int, LrStack]]:
        """The stacks after one more token. Hundreds of keywords may lead to one reduction, so only the first counts."""
        found: dict[object, tuple[int, LrStack]] = {}
        for token in members(self.parser.table.expected(top.state)):
            if following := self._after(top, (token,)):
                state = following.state
                found.setdefault((following.below, state.entry if not state.symbols else state), (token, following))
        return list(found.values())

    def shortest_ending(self, top: LrStack) -> Symbols:
        """The grammar's shortest ending, by Dijkstra's algorithm. A move finishes one item of the top state."""
        search = BestFirst[int, tuple[LrStack | None, Symbols]]()
        search.add(0, (top, ()), key=(top.state, id(top.below)))
        for length, (stack, symbols) in search.take():
            if stack is None:
                break
            self.budget.spend(_STEPS_TO_A_STACK)
            for prefix in stack.state.kernel:
                more, rest = self._rest(prefix)
                is_last = prefix.head == self.cfg.accept
                after = None if is_last else self.parser.pushed(stack.down(prefix.dot), prefix.head)
                search.add(length + more, (after, symbols + rest), key=after and (after.state, id(after.below)))
        return self.shortest.sentence(symbols)

    def least_rest(self, state: State) -> int:
        """The fewest tokens that finish an item of the state's kernel."""
        return min(self._rest(prefix)[0] for prefix in state.kernel)

    def _rest(self, prefix: Prefix) -> tuple[int, Symbols]:
        if prefix not in self._rests:
            rests = (self.cfg.bodies[production][prefix.dot :] for production in prefix.productions(self.cfg))
            self._rests[prefix] = min(((self.shortest.length_of(rest), rest) for rest in rests), key=lambda x: x[0])
        return self._rests[prefix]
