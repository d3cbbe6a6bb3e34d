"""What is left of a sentential form after its first letter (Brzozowski, 1964), left recursion included.

Left recursion goes through the left-corner transform: `A/B` derives what may follow a `B` at the start of an `A`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from typing import TypeAlias

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.reachability import reached_from
from grammar_core.base.step_budget import StepBudget

Rules: TypeAlias = dict[int, frozenset[Symbols]]
Forms: TypeAlias = frozenset[Symbols]
"""The union of some forms."""
_Moves: TypeAlias = dict[int, set[Symbols]]


class Derivatives:
    def __init__(self, rules: Rules, budget: StepBudget) -> None:
        """A symbol without a rule is a letter."""
        self.rules, self.budget = rules, budget
        self.nullable: set[int] = set()
        while more := {
            head for head in rules.keys() - self.nullable if any(map(self.nullable.issuperset, rules[head]))
        }:
            budget.spend(len(rules))
            self.nullable |= more
        self._moves: dict[int, _Moves] = {}
        self._of_forms: dict[Forms, dict[int, Forms]] = {}
        self._corners: dict[int, Set[int]] = {}
        self._invented = 0
        self._pending: dict[int, list[tuple[Symbols, int]]] = {}

    def has_empty(self, forms: Iterable[Symbols]) -> bool:
        return any(map(self.nullable.issuperset, forms))

    def of(self, forms: Forms) -> dict[int, Forms]:
        """The derivative of `forms` by each letter that one of them can begin with."""
        if forms not in self._of_forms:
            moves: _Moves = defaultdict(set)
            for form in forms:
                self._add(moves, form, ())
            self._of_forms[forms] = {letter: frozenset(rests) for letter, rests in moves.items()}
        return self._of_forms[forms]

    def after(self, forms: Forms, word: Symbols) -> Forms:
        for letter in word:
            forms = self.of(forms).get(letter, frozenset())
        return forms

    def _splits(self, form: Symbols) -> Iterator[tuple[int, Symbols]]:
        """Each symbol that can supply the first letter, with what follows it."""
        for place, symbol in enumerate(form):
            yield symbol, form[place + 1 :]
            if symbol not in self.nullable:
                return

    def _add(self, moves: _Moves, form: Symbols, then: Symbols) -> None:
        for symbol, rest in self._splits(form):
            self._add_symbol(moves, symbol, rest + then)

    def _add_symbol(self, moves: _Moves, symbol: int, then: Symbols) -> None:
        for letter, rests in self._of_symbol(symbol).items():
            self.budget.spend(1 + len(rests))
            moves[letter].update([rest + then for rest in rests])

    def _of_symbol(self, symbol: int) -> _Moves:
        if symbol not in self._moves:
            moves: _Moves = defaultdict(set)
            if symbol not in self.rules:
                moves[symbol].add(())
            elif symbol in self._corners_of(symbol):
                self._add_left_recursive(moves, symbol)
            else:
                for body in self.rules[symbol]:
                    self._add(moves, body, ())
            self._moves[symbol] = moves
        return self._moves[symbol] or self._of_invented(symbol)

    def _corners_of(self, symbol: int) -> Set[int]:
        if symbol not in self._corners:
            self._corners[symbol] = reached_from(self._first_symbols(symbol), self._first_symbols)
        return self._corners[symbol]

    def _first_symbols(self, symbol: int) -> list[int]:
        self.budget.spend(len(self.rules[symbol]))
        return [first for body in self.rules[symbol] for first, _ in self._splits(body) if first in self.rules]

    def _add_left_recursive(self, moves: _Moves, goal: int) -> None:
        loop = sorted(rule for rule in self._corners_of(goal) if goal in self._corners_of(rule))
        slashed = {rule: self._invented - number for number, rule in enumerate(loop, 1)}
        self._invented -= len(loop)
        steps: dict[int, list[tuple[Symbols, int]]] = {rule: [] for rule in loop}
        for head in loop:
            for first, rest in (split for body in self.rules[head] for split in self._splits(body)):
                if first in steps:
                    steps[first].append((rest, head))
                else:
                    self._add_symbol(moves, first, (*rest, slashed[head]))
        for corner in loop:
            silent = reached_from([corner], lambda x: [head for rest, head in steps[x] if self.has_empty([rest])])
            self._moves[slashed[corner]] = {}
            self._pending[slashed[corner]] = [(rest, slashed[head]) for rule in silent for rest, head in steps[rule]]
            if goal in silent:
                self.nullable.add(slashed[corner])

    def _of_invented(self, symbol: int) -> _Moves:
        """The moves of an `A/B`. They are made only when needed, since what follows `B` may begin with `A` itself."""
        moves: _Moves = defaultdict(set)
        for rest, then in self._pending.get(symbol, ()):
            self._add(moves, rest, (then,))
        self._pending.pop(symbol, None)
        self._moves[symbol] = moves
        return moves
