"""Proves that one language holds another, by induction on the length of a sentence.

It follows Madhavan, Mayer, Gulwani and Kuncak, "Automating Grammar Comparison" (2015), who extend Korenjak and Hopcroft
(1966) and Olshansky and Pnueli (1977). A goal says that a form derives only sentences of some other forms. BRANCH takes
a token off both sides, INDUCT closes a goal that is already being branched on, and SPLIT cuts both sides in two.

This proof departs from the paper in two ways. It needs no Greibach normal form, since `Derivatives` copes with empty
and left-recursive rules. And it proves the two inclusions separately.
"""

from collections.abc import Iterator
from typing import TypeAlias

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.best_first import BestFirst
from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.proofs.derivatives import Derivatives, Forms, Rules

_Goal: TypeAlias = tuple[Symbols, Forms]
_DEPTHS = (4, 8, 14, 24, 48)
_TESTS_TO_A_GOAL = 40
_MOST_FORMS_SPLIT = 6


class Induction:
    def __init__(self, old: Rules, new: Rules, start: int, budget: StepBudget) -> None:
        rules, self.starts = _joined(old, new, start, budget)
        self.derivatives, self.budget = Derivatives(rules, budget), budget
        self._assumed: list[_Goal] = []
        self._by_form: dict[Symbols, list[Forms]] = {}
        self._tested: dict[_Goal, bool] = {}
        self._words: dict[int, Symbols] = {}

    def includes(self, is_old_in_new: bool) -> bool:
        inner, outer = self.starts if is_old_in_new else self.starts[::-1]
        self._forget(0)  # a stage that ran out of steps leaves its open goals behind
        return any(self._proves(((inner,), frozenset({(outer,)})), depth) for depth in _DEPTHS)

    def _proves(self, goal: _Goal, depth: int) -> bool:
        form, union = goal
        self.budget.spend(3)
        if form in union or any(assumed <= union for assumed in self._by_form.get(form, ())):
            return True
        if not depth or not self._passes_tests(goal):
            return False
        known = len(self._assumed)
        for subgoals in self._splits(form, union):
            if all(map(self._passes_tests, subgoals)) and all(self._proves(subgoal, depth - 1) for subgoal in subgoals):
                return True
            self._forget(known)
        self._assumed.append(goal)
        self._by_form.setdefault(form, []).append(union)
        if all(self._proves(branch, depth - 1) for branch in self._branches(goal)):
            return True
        self._forget(known)
        return False

    def _forget(self, count: int) -> None:
        while len(self._assumed) > count:
            self._by_form[self._assumed.pop()[0]].pop()

    def _branches(self, goal: _Goal) -> list[_Goal]:
        ours, theirs = self.derivatives.of(frozenset({goal[0]})), self.derivatives.of(goal[1])
        self.budget.spend(2 + len(ours))
        return [(rest, theirs.get(token, frozenset())) for token in sorted(ours) for rest in sorted(ours[token])]

    def _passes_tests(self, goal: _Goal) -> bool:
        if goal not in self._tested:
            self._tested[goal] = not self._is_refuted(goal)
        return self._tested[goal]

    def _is_refuted(self, goal: _Goal) -> bool:
        """Tries some short sentences. The empty sentence is always tried, and BRANCH relies on that."""
        has_empty, search, seen = self.derivatives.has_empty, BestFirst[int, tuple[int, _Goal]](), {goal}
        search.add(0, (0, goal))
        for _, (read, (form, union)) in search.take(_TESTS_TO_A_GOAL):
            if not union or (not has_empty(union) and has_empty([form])):
                return True
            for branch in self._branches((form, union)) if form not in union else ():
                if branch not in seen:
                    seen.add(branch)
                    search.add(read + len(branch[0]) if branch[1] else -1, (read + 1, branch))
        return False

    def _splits(self, form: Symbols, union: Forms) -> Iterator[list[_Goal]]:
        if len(form) < 2 or (form[0] not in self.derivatives.rules and form[0] >= 0):
            return
        others = sorted(union, key=lambda member: (len(member), member))[:_MOST_FORMS_SPLIT]
        cuts = dict.fromkeys((other[:at], other[at:]) for other in others for at in range(len(other) + 1))
        for at in range(1, len(form)):
            for head, tail in cuts:
                self.budget.spend(len(union))
                heads = frozenset(member[: len(member) - len(tail)] for member in union if _ends_with(member, tail))
                tails = frozenset(member[len(head) :] for member in union if member[: len(head)] == head)
                yield [(form[:at], heads), (form[at:], frozenset({tail}))]
                if len(tails) > 1:
                    yield [(form[:at], frozenset({head})), (form[at:], tails)]
        for other in filter(None, others):
            yield from self._uneven_splits(form, other)

    def _uneven_splits(self, form: Symbols, other: Symbols) -> Iterator[list[_Goal]]:
        """Korenjak and Hopcroft's step for `A γ ⊆ B δ`, where one of `A` and `B` covers more input than the other."""
        ours, theirs = frozenset({form[:1]}), frozenset({other[:1]})
        if excess := self.derivatives.after(theirs, self._short_word(form[0])):
            rests = frozenset(extra + other[1:] for extra in excess)
            yield [(form[1:], rests), *((form[:1] + extra, theirs) for extra in sorted(excess))]
        if excess := self.derivatives.after(ours, self._short_word(other[0])):
            wholes = frozenset(other[:1] + extra for extra in excess)
            yield [(form[:1], wholes), *((extra + form[1:], frozenset({other[1:]})) for extra in sorted(excess))]

    def _short_word(self, symbol: int) -> Symbols:
        if symbol not in self._words:
            search = BestFirst[tuple[int, Symbols, Symbols], None]()
            search.add((0, (), (symbol,)), None)
            for (_, word, form), _ in search.take():
                if self.derivatives.has_empty([form]):
                    self._words[symbol] = word
                    break
                for token, rests in self.derivatives.of(frozenset({form})).items():
                    self.budget.spend(len(rests))
                    for rest in rests:
                        search.add((len(word) + len(rest), (*word, token), rest), None)
        return self._words[symbol]


def _ends_with(form: Symbols, tail: Symbols) -> bool:
    return len(form) >= len(tail) and form[len(form) - len(tail) :] == tail


def _joined(old: Rules, new: Rules, start: int, budget: StepBudget) -> tuple[Rules, tuple[int, int]]:
    """Joins the versions into one grammar, and merges the rules that have the same shape. Returns both starts too."""
    offset = 1 + max(old.keys() | new.keys())
    rules = old | {
        head + offset: frozenset(
            tuple(symbol + offset if symbol in new else symbol for symbol in body) for body in bodies
        )
        for head, bodies in new.items()
    }
    classes = dict.fromkeys(rules, start)
    while True:
        budget.spend(sum(map(len, rules.values())))
        shapes = {head: frozenset(tuple(classes.get(s, s) for s in body) for body in rules[head]) for head in rules}
        leaders: dict[tuple[int, Forms], int] = {}
        finer = {head: leaders.setdefault((classes[head], shapes[head]), head) for head in rules}
        if finer == classes:
            return {head: shapes[head] for head in leaders.values()}, (classes[start], classes[start + offset])
        classes = finer
