"""Runs the real parser against one that takes the other side of a conflict, on all inputs at once.

A pair holds only the tops of the two stacks, from a state that they share. The states below that one are chosen when a
reduction first needs them. The next token is a set, which is split where the tables tell its members apart. A pair
ends when the other parser fails, or when the two stacks are equal. If the real parser fails and the other shifts, that
is a `Parting`: a proposal for a lost sentence, which the caller must run.

If every pair ends and none parts, no sentence is lost. Take an accepting run, and the first place where it takes the
conflict's other side. The pairs cover what it does next, so the real action there leads to the same stack on the same
input, and the rest of the run can follow. That moves the first such place to the right, until there is none.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import END, Symbols
from grammar_core.analysis.lr.automaton import State
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import Bits, members, union
from grammar_core.base.derived import Owner, derived
from grammar_core.base.step_budget import StepBudget
from grammar_core.costs.forks import Forks
from grammar_core.costs.stack_bottoms import Bottom, StackBottoms
from grammar_core.parsing.lr_machine import ERROR, SHIFT, LrMachine
from grammar_core.sentences.shortest import Shortest

_States: TypeAlias = tuple[State, ...]
_DEEPEST = 60
"""The most states in a pair's stack. With the steps, it bounds the memory."""
_FORK_COST = 3
"""A way through a further conflict seldom gives a sentence that this one loses, so it counts as this many tokens."""
_STEPS_TO_A_PAIR = 4


class Parting(NamedTuple):
    read: Symbols
    """The symbols that both parsers get past, from the start of the input."""
    stack: _States
    """The whole stack of the other parser."""
    tokens: Bits
    """The tokens that only the other parser can then shift."""


class _StackPair(NamedTuple):
    real: _States
    other: _States
    tokens: Bits
    """The tokens that can come next."""
    lowest: State
    before: Symbols
    """The symbols from `lowest` up to the conflict."""
    after: Symbols
    """The symbols that were read since the conflict."""
    cost: int
    """The length of the input so far, and the cost of the forks taken."""


class _Reduction(NamedTuple):
    popped: int
    head: int
    by_real: bool
    by_other: bool


class _Exit(NamedTuple):
    """A way for a state to leave the stack: the rest of one of its kernel items is read, and reduced on some tokens."""

    cost: int
    rest: Symbols
    reduction: _Reduction
    tokens: Bits


_Waiting: TypeAlias = tuple[_StackPair, _Reduction, Iterator[Bottom], Bottom]
"""A pair whose reduction needs states below it: the bottom to try next, and those that come after it."""


class ForkingTable(Owner):
    """What all the searches on one table share."""

    def __init__(self, machine: LrMachine, forks: Forks, shortest: Shortest) -> None:
        self.machine, self.forks, self.shortest, self.cfg = machine, forks, shortest, machine.cfg
        self.bottoms = StackBottoms(machine, forks, shortest)

    @derived
    def real_row(self, state: State) -> list[tuple[int, Bits]]:
        row = [(action, tokens) for action, tokens in self.machine.row(state).items() if tokens and action != ERROR]
        return [*row, (ERROR, ~union(tokens for _, tokens in row))]

    @derived
    def other_row(self, state: State) -> list[tuple[int, Bits, int]]:
        """Each action with its tokens and its cost."""
        row = [(action, tokens, 0) for action, tokens in self.real_row(state)[:-1]]
        return row + [(action, tokens, _FORK_COST) for action, tokens in self.forks.get(state, {}).items()]

    @derived
    def exits(self, state: State) -> list[_Exit]:
        """The cheapest exit for each kernel prefix and next token."""
        cfg, found = self.cfg, []
        for prefix in state.kernel:
            ways = []
            for production in prefix.productions(cfg) if prefix.head != cfg.accept else ():
                rest, top = cfg.bodies[production][prefix.dot :], state
                for symbol in rest:
                    if not self.bottoms.moves_on(top) >> symbol & 1:
                        break
                    top = self.machine.goto(top, symbol)
                else:
                    length, reduction = self.shortest.length_of(rest), _Reduction(prefix.dot, prefix.head, True, True)
                    row = (entry for entry in self.other_row(top) if entry[0] == production)
                    ways += [_Exit(length + cost, rest, reduction, tokens) for _, tokens, cost in row]
            covered = 0
            for way in sorted(ways, key=lambda way: way.cost):
                if way.tokens & ~covered:
                    found.append(way._replace(tokens=way.tokens & ~covered))
                    covered |= way.tokens
        return found


class PairSearch:
    def __init__(self, table: ForkingTable, budget: StepBudget) -> None:
        self.table, self.cfg, self.budget = table, table.cfg, budget
        self.is_exhausted = False
        """Whether every pair was followed to its end."""
        self._is_cut = False
        self._open = BestFirst[int, _StackPair | _Waiting]()
        self._seen: dict[tuple[_States, _States], Bits] = {}
        self._tops = Counter[tuple[State, State]]()

    def partings(self, own: Forks) -> Iterator[Parting]:
        """The other parser begins with one of `own`. Short inputs come first, and so do pairs of a new kind."""
        lengths = self.table.bottoms.lengths
        for state, row in own.items():
            for action, tokens in row.items() if state in lengths else ():
                self._fork(_StackPair((state,), (state,), tokens, state, (), (), lengths[state]), action)
        for _, node in self._open.take():
            self.budget.spend(_STEPS_TO_A_PAIR)
            if isinstance(node, _StackPair):
                yield from self._step(node)
            else:
                self._resume(*node)
        self.is_exhausted = not self._is_cut

    def _fork(self, pair: _StackPair, action: int) -> None:
        if action != SHIFT:
            self._reduce(pair, self._reduction(action, by_real=False))
        else:  # Only the real parser moves before the shift, so it must not be found equal to the other one yet.
            self._open.add(pair.cost, pair)

    def _reduction(self, production: int, by_real: bool) -> _Reduction:
        return _Reduction(len(self.cfg.bodies[production]), self.cfg.heads[production], by_real, not by_real)

    def _step(self, pair: _StackPair) -> Iterator[Parting]:
        for theirs, their_tokens, cost in self.table.other_row(pair.other[-1]):
            if not their_tokens & pair.tokens or (pair.real == pair.other and theirs != SHIFT):
                continue
            for ours, our_tokens in self.table.real_row(pair.real[-1]):
                if not (tokens := pair.tokens & their_tokens & our_tokens):
                    continue
                if theirs == SHIFT and ours == ERROR:
                    below = self.table.bottoms.shortest_below(pair.lowest)
                    read = (*(state.symbol for state in (*below, pair.lowest)[1:]), *pair.before, *pair.after)
                    yield Parting(read, below + pair.other, tokens)
                elif theirs == ours == SHIFT:
                    for token in members(tokens):
                        self._shift(pair, token, cost)
                elif ours >= 0 and (theirs == SHIFT or self._rank(pair.real, ours) <= self._rank(pair.other, theirs)):
                    self._reduce(pair._replace(tokens=tokens), self._reduction(ours, by_real=True))
                else:
                    self._reduce(pair._replace(tokens=tokens, cost=pair.cost + cost), self._reduction(theirs, False))

    def _rank(self, stack: _States, production: int) -> tuple[int, int]:
        """The inner of two reductions is made first, so that stacks which will meet do not pass each other."""
        heirs = self.table.machine.table.automaton.closures.heirs[self.cfg.heads[production]]
        return len(self.cfg.bodies[production]) - len(stack), heirs.bit_count()

    def _shift(self, pair: _StackPair, token: int, cost: int) -> None:
        self.budget.spend()
        machine = self.table.machine
        ours, theirs = machine.goto(pair.real[-1], token), machine.goto(pair.other[-1], token)
        real, other, after = (*pair.real, ours), (*pair.other, theirs), (*pair.after, token)
        if real == other or machine.accepts(ours):
            return
        cost += pair.cost + self.table.shortest.lengths[token]
        tokens = 1 << END if token == END else self.cfg.terminals
        pair = _StackPair(real, other, tokens, pair.lowest, pair.before, after, cost)
        if ours is not theirs:
            self._add(pair)
            return
        # The two act alike until that state is popped, whatever they read meanwhile.
        for more, rest, reduction, tokens in self.table.exits(ours):
            self._reduce(pair._replace(tokens=tokens, after=after + rest, cost=cost + more), reduction)

    def _reduce(self, pair: _StackPair, reduction: _Reduction) -> None:
        self.budget.spend()
        popped, head, by_real, by_other = reduction
        real, other = pair.real, pair.other
        height = min(len(real), len(other)) if by_real and by_other else len(real if by_real else other)
        if popped >= height:
            self._wait(pair, reduction, iter(self.table.bottoms.below(pair.lowest, popped - height + 1, head)))
            return
        goto = self.table.machine.goto
        if by_real:
            real = (*real[: len(real) - popped], goto(real[-1 - popped], head))
        if by_other:
            other = (*other[: len(other) - popped], goto(other[-1 - popped], head))
        if real != other:
            self._add(_StackPair(real, other, *pair[2:]))

    def _wait(self, pair: _StackPair, reduction: _Reduction, bottoms: Iterator[Bottom]) -> None:
        if bottom := next(bottoms, None):
            longer = bottom.length - self.table.bottoms.lengths[pair.lowest]
            familiar = self._tops[pair.real[-1], pair.other[-1]].bit_length()
            self._open.add(pair.cost + longer + bottom.repeats + familiar, (pair, reduction, bottoms, bottom))

    def _resume(self, pair: _StackPair, reduction: _Reduction, later: Iterator[Bottom], bottom: Bottom) -> None:
        self._wait(pair, reduction, later)
        below, cost = bottom.states, pair.cost + bottom.length - self.table.bottoms.lengths[pair.lowest]
        before = (*(state.symbol for state in below[1:]), pair.lowest.symbol, *pair.before)
        deeper = _StackPair(below + pair.real, below + pair.other, pair.tokens, below[0], before, pair.after, cost)
        self._reduce(deeper, reduction)

    def _add(self, pair: _StackPair) -> None:
        real, other = pair.real, pair.other
        if len(real) > _DEEPEST or len(other) > _DEEPEST:
            self._is_cut = True
            return
        seen = self._seen.get((real, other), 0)
        if fresh := pair.tokens & ~seen:
            self._seen[real, other] = seen | fresh
            tops = (real[-1], other[-1])
            self._open.add(pair.cost + self._tops[tops], pair._replace(tokens=fresh) if seen else pair)
            self._tops[tops] += 1
