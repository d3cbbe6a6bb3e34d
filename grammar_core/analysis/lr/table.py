"""The actions of an LR parser, once precedence has spoken, and its conflicts counted as Bison counts them."""

from functools import reduce
from operator import or_
from typing import NamedTuple

from grammar_core.analysis.cfg import END
from grammar_core.analysis.lr.automaton import Automaton, Bundle, Fan, State
from grammar_core.analysis.lr.precedence import Ruling, Rulings
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.bits import Bits, members
from grammar_core.base.budget import checkpoint
from grammar_core.base.lazy import lazy


class Actions(NamedTuple):
    """What a state does on each terminal. A token in two of these sets is a conflict."""

    shifts: Bits
    reductions: dict[int, Bits]
    """In the order of the productions, which is the order in which they win."""
    errors: Bits = 0
    settled: tuple[tuple[int, Ruling], ...] = ()
    """Each production, with what precedence decided for it here."""

    @property
    def shift_reduce(self) -> Bits:
        reduced = 0
        for tokens in self.reductions.values():
            reduced |= tokens
        return reduced & self.shifts

    @property
    def reduce_reduce_count(self) -> int:
        """One for each reduction on a token beyond the first."""
        seen = count = 0
        for tokens in self.reductions.values():
            count += (seen & tokens).bit_count()
            seen |= tokens
        return count


class Table:
    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton
        self.cfg = cfg = automaton.sets.cfg
        self.rulings = Rulings(cfg)
        self._priorities = {cfg.numbers[rule.name]: rule.priority for rule in cfg.grammar.rules if rule.priority}
        self.states = automaton.states
        """Those that the parser can reach: precedence may have dropped the only shifts that lead to some."""
        self.decisions: dict[State, Actions] = {}
        """The states that need a lookahead to choose."""
        self._forced: dict[State, int] = {}
        for state in self.states:
            if not state.number % 256:
                checkpoint()
            if complete := complete_items(state):
                if len(complete) > 1 or state.symbols & cfg.terminals:
                    self.decisions[state] = self._decide(state, complete)
                else:
                    self._forced[state] = complete[0][0]
        if not cfg.grammar.keep_unreachable_states:
            self._drop_unreachable()
        self.conflicted = [
            state for state, actions in self.decisions.items() if actions.shift_reduce or actions.reduce_reduce_count
        ]
        self.shift_reduce = sum(self.decisions[state].shift_reduce.bit_count() for state in self.conflicted)
        self.reduce_reduce = sum(self.decisions[state].reduce_reduce_count for state in self.conflicted)

    @property
    def state_count(self) -> int:
        if self.cfg.grammar.conventions.counts_accept_state:
            return len(self.states)
        return sum(not self.accepts(state) for state in self.states)

    @property
    def uses_precedence(self) -> bool:
        return any(actions.settled for actions in self.decisions.values())

    def accepts(self, state: State) -> bool:
        """Whether this is the state after the end marker, which textbooks leave out."""
        return all(prefix.head == self.cfg.accept and prefix.complete for prefix in state.kernel)

    @lazy
    def numbers(self) -> dict[State, int]:
        """The numbers to show: in a generator's grammar, those of Bison's report."""
        counted = self.cfg.grammar.conventions.counts_accept_state
        shown = (state for state in self.states if counted or not self.accepts(state))
        return {state: number for number, state in enumerate(shown)}

    def actions(self, state: State) -> Actions:
        return self.decisions.get(state) or self._decide(state, complete_items(state))

    def expected(self, state: State) -> Bits:
        """The tokens that it has an action for."""
        actions = self.actions(state)
        return reduce(or_, actions.reductions.values(), actions.shifts) & ~actions.errors

    def shifts(self, state: State) -> Bits:
        """The symbols that the parser moves on, nonterminals too."""
        decision = self.decisions.get(state)
        return state.symbols & ~self.cfg.terminals | decision.shifts if decision else state.symbols

    @lazy
    def reduced(self) -> set[int]:
        """The productions that some state reduces, when a shift wins each conflict, else the earlier production."""
        found = set(self._forced.values())
        for actions in self.decisions.values():
            taken = actions.shifts | actions.errors
            for production, tokens in actions.reductions.items():
                if tokens & ~taken:
                    found.add(production)
                taken |= tokens
        return found

    def _decide(self, state: State, complete: list[tuple[int, Prefix]]) -> Actions:
        shifts, errors = state.symbols & self.cfg.terminals, 0
        reductions = {}
        settled = []
        for production, prefix in complete:
            tokens = self.automaton.lookahead(state, prefix)
            if self.cfg.grammar.conventions.accepts_eagerly:
                tokens &= ~(shifts & 1 << END)
            if contested := tokens & shifts:
                ruling = Ruling(*(contested & side for side in self.rulings.of(production)))
                if any(ruling):
                    settled.append((production, ruling))
                    tokens &= ~(ruling.shift | ruling.error)
                    shifts &= ~(ruling.reduce | ruling.error)
                    errors |= ruling.error
            reductions[production] = tokens
        return Actions(
            shifts, self._by_priority(reductions) if self._priorities else reductions, errors, tuple(settled)
        )

    def _by_priority(self, reductions: dict[int, Bits]) -> dict[int, Bits]:
        """A token that a rule of a higher priority reduces on is that rule's."""
        ranks = {production: self._priorities.get(self.cfg.heads[production], 0) for production in reductions}
        return {
            production: tokens
            & ~reduce(or_, (reductions[each] for each in ranks if ranks[each] > ranks[production]), 0)
            for production, tokens in reductions.items()
        }

    def _drop_unreachable(self) -> None:
        terminals = self.cfg.terminals
        lost = {
            state: dropped
            for state, actions in self.decisions.items()
            if actions.settled and (dropped := state.symbols & terminals ^ actions.shifts)
        }
        if not lost and self.automaton.connected:
            return
        reached = [self.states[0]]
        followed: dict[Fan, Bits] = {}
        done: set[Bundle] = set()
        for state in reached:
            dropped = lost.get(state, 0)
            for bundle in state.bundles:
                if bundle in done:
                    continue
                fan, symbols = bundle.fan, bundle.symbols
                if dropped and symbols & dropped:
                    symbols &= ~dropped
                else:
                    done.add(bundle)
                if fan not in followed and symbols == fan.made:
                    followed[fan] = symbols
                    reached += fan.targets.values()
                elif new := symbols & ~followed.get(fan, 0):
                    followed[fan] = followed.get(fan, 0) | new
                    reached += [fan.targets[symbol] for symbol in members(new)]
        if len(kept := set(reached)) < len(self.states):
            self.states = [state for state in self.states if state in kept]
            self.decisions = {state: actions for state, actions in self.decisions.items() if state in kept}
            self._forced = {state: production for state, production in self._forced.items() if state in kept}


def complete_items(state: State) -> list[tuple[int, Prefix]]:
    prefixes = (*state.kernel, *state.closure.empty) if state.closure else state.kernel
    found = [(production, prefix) for prefix in prefixes for production in prefix.complete]
    found.sort()
    return found
