"""The actions of an LR parser, after precedence is applied, and its conflicts counted as Bison counts them."""

from itertools import count
from typing import NamedTuple

from grammar_core.analysis.cfg import END, Cfg
from grammar_core.analysis.lr.automaton import Automaton, State
from grammar_core.analysis.lr.book_order import book_order
from grammar_core.analysis.lr.precedence import Ruling, Rulings
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.lr.unreachable import unreachable
from grammar_core.base.bits import Bits, union
from grammar_core.base.budget import checkpoint
from grammar_core.base.lazy import lazy
from grammar_core.model.grammar import Numbering


class Actions(NamedTuple):
    """What a state does on each terminal. A token in two of these sets is a conflict."""

    shifts: Bits
    reductions: dict[int, Bits]
    """The lookaheads of each production. They come in the grammar's order, in which the earlier wins."""
    errors: Bits = 0
    settled: tuple[tuple[int, Ruling], ...] = ()
    """Each production, with what precedence decided for it here."""

    @property
    def shift_reduce(self) -> Bits:
        return union(self.reductions.values()) & self.shifts

    @property
    def reduce_reduce_count(self) -> int:
        """On each token, every reduction after the first counts as one conflict."""
        return sum(map(int.bit_count, self.reductions.values())) - union(self.reductions.values()).bit_count()


class Table:
    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton
        self.cfg = cfg = automaton.sets.cfg
        self.rulings = Rulings(cfg)
        self._priorities = {cfg.numbers[rule.name]: rule.priority for rule in cfg.grammar.rules if rule.priority}
        self.graph = automaton.graph
        self.states = automaton.states
        """The states that the parser can reach: precedence may have dropped the only shifts that lead to some."""
        terminals = cfg.terminals
        inadequate = [state for state in self.states if state.complete and state.is_inadequate(terminals)]
        self.decisions = {state: self._decide(state) for state in inadequate if self._clashes(state)}
        """The states in which two actions share a token, before precedence is applied."""
        self._cut_off = set() if cfg.grammar.keep_unreachable_states else unreachable(automaton, self._lost_shifts())
        if self._cut_off:
            self.states = [state for state in self.states if state not in self._cut_off]
            self.decisions = {state: actions for state, actions in self.decisions.items() if state not in self._cut_off}
        self.conflicted = [
            state for state, actions in self.decisions.items() if actions.shift_reduce or actions.reduce_reduce_count
        ]
        self.shift_reduce = sum(self.decisions[state].shift_reduce.bit_count() for state in self.conflicted)
        self.reduce_reduce = sum(self.decisions[state].reduce_reduce_count for state in self.conflicted)

    @property
    def _counts_accept_state(self) -> bool:
        grammar = self.cfg.grammar
        return grammar.conventions.counts_accept_state and grammar.numbering is not Numbering.BOOK

    @property
    def state_count(self) -> int:
        if self._counts_accept_state:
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
        """The numbers to show, rising: those of Bison's report, or of a textbook."""
        states, counted = self.states, self._counts_accept_state
        if self.cfg.grammar.numbering is Numbering.BOOK:
            states = list(dict.fromkeys([*book_order(self.automaton, self.shifts), *states]))
        shown = states if counted else [state for state in states if not self.accepts(state)]
        return dict(zip(shown, count(), strict=False))

    def actions(self, state: State) -> Actions:
        return self.decisions.get(state) or self._decide(state)

    def expected(self, state: State) -> Bits:
        """The tokens that the state has an action for."""
        actions = self.actions(state)
        return (union(actions.reductions.values()) | actions.shifts) & ~actions.errors

    def shifts(self, state: State) -> Bits:
        """The symbols that the parser moves on, nonterminals too."""
        decision = self.decisions.get(state)
        return state.symbols & ~self.cfg.terminals | decision.shifts if decision else state.symbols

    @lazy
    def reduced(self) -> set[int]:
        """The productions that some state reduces, when a shift wins each conflict, else the earlier production."""
        contested, winners = set(), set()
        for actions in self.decisions.values():
            taken = actions.shifts | actions.errors
            for production, tokens in actions.reductions.items():
                contested.add(production)
                if tokens & ~taken:
                    winners.add(production)
                taken |= tokens
        doubtful = contested.union(self._complete_in(self._cut_off)) - winners
        if doubtful:
            heads = {self.cfg.heads[production] for production in doubtful}
            others = {state for state in self.states for prefix in state.complete if prefix.head in heads}
            doubtful -= self._complete_in(others - self.decisions.keys())
        return set(self.cfg.productions) - doubtful

    def _complete_in(self, states: set[State]) -> set[int]:
        return {production for state in states for production, _ in complete_items(state, self.cfg)}

    def _clashes(self, state: State) -> bool:
        taken = state.symbols
        for prefix in state.complete:
            tokens = self.automaton.lookahead(state, prefix)
            if tokens & taken or len(prefix.complete) > 1:
                return True
            taken |= tokens
        return False

    def _decide(self, state: State) -> Actions:
        checkpoint()
        shifts, errors = state.symbols & self.cfg.terminals, 0
        reductions = {}
        settled = []
        for production, prefix in complete_items(state, self.cfg):
            tokens = self.automaton.lookahead(state, prefix)
            if self.cfg.grammar.conventions.accepts_eagerly:
                tokens &= ~(shifts & 1 << END)
            if contested := tokens & shifts:
                ruling = self.rulings.of(production).on(contested)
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
        """Takes from each reduction the tokens on which a rule of a higher priority reduces."""
        ranks = {production: self._priorities.get(self.cfg.heads[production], 0) for production in reductions}
        return {
            production: tokens & ~union(reductions[other] for other in ranks if ranks[other] > ranks[production])
            for production, tokens in reductions.items()
        }

    def _lost_shifts(self) -> dict[State, Bits]:
        terminals = self.cfg.terminals
        return {
            state: dropped
            for state, actions in self.decisions.items()
            if actions.settled and (dropped := state.symbols & terminals ^ actions.shifts)
        }


def complete_items(state: State, cfg: Cfg) -> list[tuple[int, Prefix]]:
    """The productions that end in a state, in their order, each with its prefix."""
    return sorted(
        (cfg.alternatives[prefix.head][alternative], prefix)
        for prefix in state.complete
        for alternative in prefix.complete
    )
