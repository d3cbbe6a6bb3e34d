"""Two LR parsers agree if they make the same moves, apart from reducing the rules that only one of them has.

Such a reduction is called silent. The proof covers an inlined rule, an extracted rule and a mid-rule action, even where
precedence settles conflicts. It walks the two automata together, as `comparison/walk.py` does. A silent reduction moves
only one parser, so this walk must also remember the part of each stack that such a reduction will pop.
"""

from collections.abc import Hashable, Iterator
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.bits import Bits, bits_of, members
from grammar_core.comparison.proofs.live_moves import live_moves
from grammar_core.comparison.table_parser import TableParser
from grammar_core.comparison.walk import SharedMoves, disagreements
from grammar_core.parsing.lr_machine import ERROR, SHIFT

_DEEPEST = 40
_STEPS_TO_A_PAIR = 15


class _Entry(NamedTuple):
    state: State
    width: int
    """The number of symbols that this entry stands for, counting only the symbols that both grammars have."""


_Stack: TypeAlias = tuple[_Entry, ...]
_Node: TypeAlias = tuple[_Stack, _Stack, Bits]
"""The two stacks, and the tokens that can come next."""


def agree_but_for_silent_moves(old: TableParser, new: TableParser, *, only_if_live: bool) -> bool:
    """With `only_if_live`, ignores the moves that neither parser makes on the way to accepting."""
    if old.cfg.grammar.generalised or new.cfg.grammar.generalised:
        return False
    lives = (live_moves(old), live_moves(new)) if only_if_live else None
    ours, theirs = _Mover(old, new, set()), _Mover(new, old, set())
    if (only_if_live or ours.silent or theirs.silent) and _walks_alike(ours, theirs, lives):
        return True
    # A rule that both have may have been inlined in one place.
    for one, other in ((ours, theirs), (theirs, ours)):
        inlined = set(members(one.edited_symbols & ~other.edited_symbols & ~old.cfg.terminals)) - one.silent
        if inlined and _walks_alike(_Mover(old, new, inlined), _Mover(new, old, inlined), lives):
            return True
    return False


def _walks_alike(ours: "_Mover", theirs: "_Mover", lives: tuple[dict[State, Bits], dict[State, Bits]] | None) -> bool:
    old, new = ours.parser, theirs.parser
    everything, moves = old.cfg.terminals, SharedMoves(old, new)
    edited = ours.edited_symbols | theirs.edited_symbols
    heard = ~bits_of(ours.silent | theirs.silent)
    first: _Node = ((_Entry(old.bottom.state, 0),), (_Entry(new.bottom.state, 0),), everything)
    pending: list[_Node] = [first]
    seen = {first}
    for before, after, tokens in pending:
        old.budget.spend(_STEPS_TO_A_PAIR)
        if any(len(stack) > _DEEPEST or stack[-1].width > _DEEPEST for stack in (before, after)):
            return False
        tops = before[-1].state, after[-1].state
        live = lives[0].get(tops[0], 0) | lives[1].get(tops[1], 0) if lives else -1
        tokens &= live
        if not _agree(ours.outcomes(before), theirs.outcomes(after), tokens):
            return False
        following: list[_Node] = [(stack, after, some) for stack, some in ours.silent_moves(before, tokens)]
        following += [(before, stack, some) for stack, some in theirs.silent_moves(after, tokens)]
        symbols = old.table.shifts(tops[0]) & new.table.shifts(tops[1]) & (tokens | ~everything) & live & heard
        following += [(ours.pushed(before, s), theirs.pushed(after, s), everything) for s in members(symbols & edited)]
        for _, (one, other) in moves.of(*tops, symbols & ~edited):
            following.append(((_Entry(one, 0),), (_Entry(other, 0),), everything))
        for node in following:
            if node not in seen:
                seen.add(node)
                pending.append(node)
    return True


def _agree(ours: dict[Hashable, Bits], theirs: dict[Hashable, Bits], tokens: Bits) -> bool:
    """Ignores the tokens on which either parser first makes a silent reduction."""
    tokens &= ~(ours.get(None, 0) | theirs.get(None, 0))
    return not any(differing & tokens for _, differing in disagreements(ours, theirs))


class _Mover:
    def __init__(self, parser: TableParser, other: TableParser, also_silent: set[int]) -> None:
        self.parser, self.cfg = parser, (cfg := parser.cfg)
        self.silent = {rule for rule in cfg.nonterminals if cfg.alternatives[rule] and not other.cfg.alternatives[rule]}
        self.silent |= also_silent
        theirs = {(other.cfg.heads[production], other.cfg.bodies[production]) for production in other.cfg.productions}
        self.edited = {own for own in cfg.productions if (cfg.heads[own], cfg.bodies[own]) not in theirs}
        for rule in also_silent:
            self.edited.update(cfg.alternatives[rule], cfg.uses[rule])
        self.edited_symbols = bits_of(symbol for production in self.edited for symbol in cfg.bodies[production])
        self._items: dict[State, list[Prefix]] = {}

    def _row(self, state: State) -> dict[int, Bits]:
        """A state with one reduction reduces on every token for which it has no other action."""
        complete = [self.cfg.alternatives[prefix.head][index] for prefix in state.complete for index in prefix.complete]
        if len(complete) > 1:
            return self.parser.row(state)
        if state in self.parser.table.decisions:
            row = self.parser.row(state)
        else:
            row = {SHIFT: state.symbols & self.cfg.terminals, ERROR: 0}
        return row | dict.fromkeys(complete, self.cfg.terminals & ~(row[SHIFT] | row[ERROR]))

    def outcomes(self, stack: _Stack) -> dict[Hashable, Bits]:
        """Maps each action to its tokens. A reduction's key is its head and width, or None if it is silent."""
        found: dict[Hashable, Bits] = {}
        for action, tokens in self._row(stack[-1].state).items():
            outcome: Hashable = action
            if action >= 0:
                head = self.cfg.heads[action]
                outcome = None if head in self.silent else (head, self._width(stack, action))
            found[outcome] = found.get(outcome, 0) | tokens
        return found

    def _width(self, stack: _Stack, production: int) -> int:
        length = len(self.cfg.bodies[production])
        return sum(entry.width for entry in stack[len(stack) - length :]) if production in self.edited else length

    def silent_moves(self, stack: _Stack, tokens: Bits) -> Iterator[tuple[_Stack, Bits]]:
        for action, taken in self._row(stack[-1].state).items():
            if action >= 0 and self.cfg.heads[action] in self.silent and taken & tokens:
                below = stack[: len(stack) - len(self.cfg.bodies[action])]
                yield self.pushed(below, self.cfg.heads[action], self._width(stack, action)), taken & tokens

    def pushed(self, stack: _Stack, symbol: int, width: int = 1) -> _Stack:
        """Pushes a symbol, and drops the entries that no edited production will pop."""
        stack = (*stack, _Entry(self.parser.goto(stack[-1].state, symbol), width))
        lowest = top = len(stack) - 1
        uncovered = [top]
        for place in uncovered:
            for prefix in self._edited_items(stack[place].state):
                if place == top or not self.silent.isdisjoint(prefix.calls):
                    lowest = min(lowest, place - prefix.dot)
                    if prefix.head in self.silent and place - prefix.dot not in uncovered:
                        uncovered.append(place - prefix.dot)
        return (stack[lowest]._replace(width=0), *stack[lowest + 1 :])

    def _edited_items(self, state: State) -> list[Prefix]:
        if state not in self._items:
            self._items[state] = [
                prefix for prefix in state.kernel if self.edited.intersection(prefix.productions(self.cfg))
            ]
        return self._items[state]
