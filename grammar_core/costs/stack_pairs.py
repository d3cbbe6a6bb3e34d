"""Runs the real parser against one that takes the other side of a conflict, on all inputs at once.

A pair holds only the tops of the two stacks, from a state that they share. The states below that one are chosen when a
reduction first needs them. The next token is a set, which is split where the tables tell its members apart. A pair
ends when the other parser fails, or when the two stacks are equal. If the real parser fails and the other shifts, that
is a `Parting`: a proposal for a lost sentence, which the caller must run.

If every pair ends and none parts, no sentence is lost. Take an accepting run, and the last place where it takes the
conflict's other side. The pairs cover what it does next, so the real action there leads to the same stack on the same
input, and the rest of the run can follow. That run has one such place fewer, and so on until there is none.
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
from grammar_core.parsing.lr_machine import ERROR, SHIFT

_States: TypeAlias = tuple[State, ...]
_DEEPEST = 60
"""The most states in a pair's stack. With the steps, it bounds the memory."""
_FORK_COST = 3
"""A way through a further conflict seldom gives a sentence that this one loses, so it counts as this many tokens."""
_STEPS_TO_A_PAIR = 4
_STATES_TO_A_STEP = 8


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
    must_shift: bool = False
    """Whether the conflict's other side is a shift, which waits for the real parser's reductions."""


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


class PairSearch(Owner):
    def __init__(self, bottoms: StackBottoms, own: Forks, others: Forks, budget: StepBudget) -> None:
        """The other parser begins with one of `own`, which is the conflict's other side. Later it may take `others`."""
        self.bottoms, self.own, self.others, self.budget = bottoms, own, others, budget
        self.machine, self.shortest, self.cfg = bottoms.machine, bottoms.shortest, bottoms.machine.cfg
        self.is_exhausted = False
        """Whether every pair was followed to its end."""
        self._is_cut = False
        self._open = BestFirst[int, _StackPair | _Waiting]()
        self._seen: dict[tuple[_States, _States, bool], Bits] = {}
        self._tops = Counter[tuple[State, State]]()

    def partings(self) -> Iterator[Parting]:
        """Short inputs come first, and so do pairs of a new kind."""
        lengths = self.bottoms.lengths
        for state, row in self.own.items():
            for action, tokens in row.items() if state in lengths else ():
                self._fork(_StackPair((state,), (state,), tokens, state, (), (), lengths[state]), action)
        for _, node in self._open.take():
            self.budget.spend(_STEPS_TO_A_PAIR)
            if isinstance(node, _StackPair):
                yield from self._step(node)
            else:
                self._resume(*node)
        self.is_exhausted = not self._is_cut

    @derived
    def _real_row(self, state: State) -> list[tuple[int, Bits]]:
        row = [(action, tokens) for action, tokens in self.machine.row(state).items() if tokens and action != ERROR]
        return [*row, (ERROR, ~union(tokens for _, tokens in row))]

    @derived
    def _other_row(self, state: State) -> list[tuple[int, Bits, int]]:
        """Each action with its tokens and its cost."""
        row = [(action, tokens, 0) for action, tokens in self._real_row(state)[:-1]]
        return row + [(action, tokens, _FORK_COST) for action, tokens in self.others.get(state, {}).items()]

    @derived
    def _exits(self, state: State) -> list[_Exit]:
        """The cheapest exit for each kernel prefix and next token."""
        cfg, found = self.cfg, []
        for prefix in state.kernel:
            ways = []
            for production in prefix.productions(cfg) if prefix.head != cfg.accept else ():
                rest, top = cfg.bodies[production][prefix.dot :], state
                self.budget.spend(len(rest))
                for symbol in rest:
                    if not self.bottoms.moves_on(top) >> symbol & 1:
                        break
                    top = self.machine.goto(top, symbol)
                else:
                    length, reduction = self.shortest.length_of(rest), _Reduction(prefix.dot, prefix.head, True, True)
                    row = (entry for entry in self._other_row(top) if entry[0] == production)
                    ways += [_Exit(length + cost, rest, reduction, tokens) for _, tokens, cost in row]
            covered = 0
            for way in sorted(ways, key=lambda way: way.cost):
                if way.tokens & ~covered:
                    found.append(way._replace(tokens=way.tokens & ~covered))
                    covered |= way.tokens
        return found

    def _fork(self, pair: _StackPair, action: int) -> None:
        if action != SHIFT:
            self._reduce(pair, self._reduction(action, by_real=False))
        else:
            self._add(pair._replace(must_shift=True))

    def _reduction(self, production: int, by_real: bool) -> _Reduction:
        return _Reduction(len(self.cfg.bodies[production]), self.cfg.heads[production], by_real, not by_real)

    def _step(self, pair: _StackPair) -> Iterator[Parting]:
        row = [(SHIFT, pair.tokens, 0)] if pair.must_shift else self._other_row(pair.other[-1])
        for theirs, their_tokens, cost in row:
            if not their_tokens & pair.tokens:
                continue
            for ours, our_tokens in self._real_row(pair.real[-1]):
                if not (tokens := pair.tokens & their_tokens & our_tokens):
                    continue
                if theirs == SHIFT and ours == ERROR:
                    below = self.bottoms.shortest_below(pair.lowest)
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
        heirs = self.machine.table.automaton.closures.heirs[self.cfg.heads[production]]
        return len(self.cfg.bodies[production]) - len(stack), heirs.bit_count()

    def _shift(self, pair: _StackPair, token: int, cost: int) -> None:
        self.budget.spend()
        machine = self.machine
        ours, theirs = machine.goto(pair.real[-1], token), machine.goto(pair.other[-1], token)
        real, other, after = (*pair.real, ours), (*pair.other, theirs), (*pair.after, token)
        if real == other or machine.accepts(ours):
            return
        cost += pair.cost + self.shortest.lengths[token]
        tokens = 1 << END if token == END else self.cfg.terminals
        pair = _StackPair(real, other, tokens, pair.lowest, pair.before, after, cost)
        if ours is not theirs:
            self._add(pair)
            return
        # The two act alike until that state is popped, whatever they read meanwhile.
        for more, rest, reduction, tokens in self._exits(ours):
            self._reduce(pair._replace(tokens=tokens, after=after + rest, cost=cost + more), reduction)

    def _reduce(self, pair: _StackPair, reduction: _Reduction) -> None:
        self.budget.spend()
        popped, head, by_real, by_other = reduction
        real, other = pair.real, pair.other
        height = min(len(real), len(other)) if by_real and by_other else len(real if by_real else other)
        if popped >= height:
            self._wait(pair, reduction, iter(self._below(pair.lowest, popped - height + 1, head)))
            return
        goto = self.machine.goto
        if by_real:
            real = (*real[: len(real) - popped], goto(real[-1 - popped], head))
        if by_other:
            other = (*other[: len(other) - popped], goto(other[-1 - popped], head))
        if real != other:
            self._add(_StackPair(real, other, *pair[2:]))

    @derived
    def _below(self, state: State, depth: int, head: int) -> list[Bottom]:
        """Each search pays for these once, so its result does not depend on which searches came before."""
        bottoms = self.bottoms.below(state, depth, head)
        self.budget.spend(len(bottoms) * depth // _STATES_TO_A_STEP)
        return bottoms

    def _wait(self, pair: _StackPair, reduction: _Reduction, bottoms: Iterator[Bottom]) -> None:
        if bottom := next(bottoms, None):
            longer = bottom.length - self.bottoms.lengths[pair.lowest]
            familiar = self._tops[pair.real[-1], pair.other[-1]].bit_length()
            self._open.add(pair.cost + longer + bottom.repeats + familiar, (pair, reduction, bottoms, bottom))

    def _resume(self, pair: _StackPair, reduction: _Reduction, later: Iterator[Bottom], bottom: Bottom) -> None:
        self._wait(pair, reduction, later)
        below, cost = bottom.states, pair.cost + bottom.length - self.bottoms.lengths[pair.lowest]
        before = (*(state.symbol for state in below[1:]), pair.lowest.symbol, *pair.before)
        real, other = below + pair.real, below + pair.other
        self._reduce(pair._replace(real=real, other=other, lowest=below[0], before=before, cost=cost), reduction)

    def _add(self, pair: _StackPair) -> None:
        real, other = pair.real, pair.other
        if len(real) > _DEEPEST or len(other) > _DEEPEST:
            self._is_cut = True
            return
        seen = self._seen.get((real, other, pair.must_shift), 0)
        if fresh := pair.tokens & ~seen:
            self._seen[real, other, pair.must_shift] = seen | fresh
            tops = (real[-1], other[-1])
            self._open.add(pair.cost + self._tops[tops], pair._replace(tokens=fresh) if seen else pair)
            self._tops[tops] += 1
