"""Rule by rule: are the two right-hand sides the same regular language, with the kept rules as its letters?

The other rules are inlined, and recursion at either end becomes repetition, by Arden's lemma. That undoes factoring,
inlining, extraction, the removal of left recursion and the turning of a list. With no rule kept, it decides finite and
regular languages.
"""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.proofs.derivatives import Derivatives, Forms, Rules

_MOST_GROWTH = 40
"""How much longer than the longest alternative a form may get. A rule that embeds itself would grow for ever."""
_MOST_STATES = 3000
_MOST_ROUNDS = 8


class _Nfa(NamedTuple):
    """State 0 is the start."""

    moves: list[dict[int, frozenset[int]]]
    finals: set[int]


class NormalForms:
    def __init__(self, old: Rules, new: Rules, start: int, budget: StepBudget) -> None:
        self.versions, self.start, self.budget = (old, new), start, budget
        self.shared = old.keys() & new.keys()
        bodies = (body for rules in self.versions for forms in rules.values() for body in forms)
        self._longest = _MOST_GROWTH + max(map(len, bodies))

    def are_equal(self) -> bool:
        """Compares the versions rule by rule, and retries with more rules inlined for as long as some rule differs.

        The first pass inlines the rules in the word that shows a difference. The second inlines the differing rule.
        """
        for inlines_itself in (False, True):
            kept = set(self.shared)
            with self.budget.share(0.4):
                for _ in range(_MOST_ROUNDS):
                    if not (unlike := self.unlike(kept)):
                        return True
                    causes = {rule: kept.intersection(word) - {rule} or {rule} for rule, word in unlike.items()}
                    inlined = set(unlike) if inlines_itself else set().union(*causes.values())
                    if inlined <= {self.start}:
                        break
                    kept -= inlined - {self.start}
        return not self.unlike({self.start})

    def unlike(self, kept: set[int]) -> dict[int, Symbols]:
        """The kept rules that differ, each with a word that shows the difference, if such a word is known."""
        old, new = self.versions
        inlined = (old.keys() | new.keys()) - kept
        tools = [
            Derivatives({head: rules[head] for head in rules.keys() - kept}, self.budget) for rules in self.versions
        ]
        found: dict[int, Symbols] = {}
        for rule in sorted(kept):
            if old[rule] == new[rule] and all(map(inlined.isdisjoint, old[rule])):
                continue
            ours, theirs = (self._nfa(tool, rules[rule]) for tool, rules in zip(tools, self.versions, strict=True))
            if ours is None or theirs is None:
                found[rule] = ()
            elif (word := self._difference(ours, theirs)) is not None and all(
                self._difference(one, other) is not None
                for one, other in product(self._solved(ours, rule), self._solved(theirs, rule))
            ):
                found[rule] = word
        return found

    def _nfa(self, derivatives: Derivatives, bodies: Forms) -> _Nfa | None:
        states, numbers, nfa = [bodies], {bodies: 0}, _Nfa([], set())
        for number, forms in enumerate(states):
            if len(states) > _MOST_STATES or max(map(len, forms)) > self._longest:
                return None
            if derivatives.has_empty(forms):
                nfa.finals.add(number)
            nfa.moves.append({})
            for letter, rests in derivatives.of(forms).items():
                if rests not in numbers:
                    numbers[rests] = len(states)
                    states.append(rests)
                nfa.moves[number][letter] = frozenset({numbers[rests]})
        return nfa

    def _solved(self, nfa: _Nfa, rule: int) -> list[_Nfa]:
        """The automaton as it is, and with its left recursion, its right recursion or both made into loops."""
        ways = [nfa, _without_left_recursion(nfa, rule)] if rule in nfa.moves[0] else [nfa]
        is_right_recursive = any(not nfa.finals.isdisjoint(moves.get(rule, ())) for moves in nfa.moves)
        return ways + [_without_right_recursion(way, rule) for way in ways if is_right_recursive]

    def _difference(self, ours: _Nfa, theirs: _Nfa) -> Symbols | None:
        """A shortest word that only one of the two automata accepts."""
        first = (frozenset({0}), frozenset({0}))
        words: dict[tuple[frozenset[int], frozenset[int]], Symbols] = {first: ()}
        pending = [first]
        for pair in pending:
            if ours.finals.isdisjoint(pair[0]) != theirs.finals.isdisjoint(pair[1]):
                return words[pair]
            one, other = _merged(ours.moves[s] for s in pair[0]), _merged(theirs.moves[s] for s in pair[1])
            self.budget.spend(2 + len(one) + len(other))
            for letter in sorted(one.keys() | other.keys()):
                target = (one.get(letter, frozenset()), other.get(letter, frozenset()))
                if target not in words:
                    words[target] = (*words[pair], letter)
                    pending.append(target)
        return None


def _merged(rows: Iterable[dict[int, frozenset[int]]]) -> dict[int, frozenset[int]]:
    merged: dict[int, frozenset[int]] = {}
    for row in rows:
        for letter, targets in row.items():
            merged[letter] = merged.get(letter, frozenset()) | targets
    return merged


def _without_left_recursion(nfa: _Nfa, rule: int) -> _Nfa:
    """`A = A R | S` is `S R*`. The states move up by one, to make room for a start that nothing leads back to."""
    rows = [{letter: frozenset(s + 1 for s in targets) for letter, targets in row.items()} for row in nfa.moves]
    rows.insert(0, dict(rows[0]))
    again = [rows[state] for state in rows[0].pop(rule)]
    finals = {state + 1 for state in nfa.finals} | (nfa.finals & {0})
    return _Nfa([_merged([row, *again]) if state in finals else row for state, row in enumerate(rows)], finals)


def _without_right_recursion(nfa: _Nfa, rule: int) -> _Nfa:
    """`A = R A | S` is `R* S`. Each state gets a copy that is entered by `A`, and that is never final."""
    count = len(nfa.moves)
    rows = [row | {rule: frozenset(s + count for s in row[rule])} if rule in row else row for row in nfa.moves]
    looping = {state for state, row in enumerate(nfa.moves) if not nfa.finals.isdisjoint(row.get(rule, ()))}
    rows = [_merged([row, rows[0]]) if state in looping else row for state, row in enumerate(rows)]
    may_stop = {state + offset for state in looping for offset in (0, count)} if 0 in nfa.finals else set()
    return _Nfa(rows + rows, nfa.finals | may_stop)
