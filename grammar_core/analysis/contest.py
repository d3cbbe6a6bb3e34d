"""Which rules of a scanner match the same strings, and who wins: read off the DFA of all of them together."""

from typing import NamedTuple

from grammar_core.automata.dfa import Dfa
from grammar_core.automata.direct import Machine
from grammar_core.automata.patterns import Patterns, Unjudged
from grammar_core.bits import lowest
from grammar_core.budget import LimitExceeded
from grammar_core.lazy import lazy
from grammar_core.model.regex import spell_text


class Shadow(NamedTuple):
    rule: int
    winners: dict[int, str]
    """Each with a shortest string that it takes from the rule. None, if the rule matches nothing at all."""


class Contest:
    def __init__(self, patterns: Patterns) -> None:
        self.patterns, self.spec = patterns, patterns.spec
        self.unjudged = patterns.unusable
        for number, pattern in patterns.usable.items():
            try:
                patterns.check_size(pattern)
            except Unjudged as reason:
                self.unjudged[number] = reason.with_traceback(None)
        self.judged = {number: each for number, each in patterns.usable.items() if number not in self.unjudged}
        self.machine = Machine({number: each.positions for number, each in self.judged.items()}, self.spec.alphabet)
        self.starts = {
            (condition.name, at_line_start): sum(
                self.machine.starts.get(rule, 0) for rule in patterns.active(condition.name, at_line_start)
            )
            for condition in self.spec.conditions
            for at_line_start in (False, True)
        }
        self.dfa: Dfa | None = None
        self.refusal: LimitExceeded | None = None
        try:
            self.dfa = self.machine.dfa(list(self.starts.values()), patterns.limits.scanner_states)
        except LimitExceeded as refusal:
            self.refusal = refusal.with_traceback(None)

    @lazy
    def _meetings(self) -> list[tuple[list[int], int]]:
        """Each set of rules that match one string, with the nearest state where they do."""
        states: dict[int, int] = {}
        final = self.machine.final
        for state, positions in enumerate(self.dfa.sets if self.dfa else ()):
            states.setdefault(positions & final, state)
        return [(self.machine.accepted(ends), state) for ends, state in states.items()]

    def _example(self, state: int) -> str:
        assert self.dfa
        return spell_text(self.dfa.example(state), self.spec.alphabet)

    @lazy
    def shadows(self) -> list[Shadow]:
        """The rules that never win. One that may turn a match down beats no other."""
        rules = self.spec.rules
        if self.dfa is None or self.spec.backtracks or self.spec.contextual:
            return []
        losses: dict[int, dict[int, int]] = {number: {} for number in self.judged}
        for met, state in self._meetings:
            winner = next((rule for rule in met if not rules[rule].guarded and not self.judged[rule].lazy), None)
            for rule in met:
                if winner is None or rule <= winner:
                    losses.pop(rule, None)
                elif rule in losses:
                    losses[rule].setdefault(winner, state)
        return [
            Shadow(rule, {winner: self._example(state) for winner, state in winners.items()})
            for rule, winners in losses.items()
            if not rules[rule].guarded and rules[rule].conditions and self._is_whole(rule)
        ]

    def _is_whole(self, rule: int) -> bool:
        return self.patterns.nested.isdisjoint(self.spec.rules[rule].uses)

    def overlaps(self, rule: int) -> dict[int, str]:
        """The other rules that match some string of this one, each with a shortest such."""
        states: dict[int, int] = {}
        for met, state in self._meetings:
            for other in met if rule in met else ():
                states.setdefault(other, state)
        return {other: self._example(state) for other, state in sorted(states.items()) if other != rule}

    @lazy
    def gaps(self) -> dict[str, str]:
        """For each condition that has one, a character that is matched by no rule when it comes alone."""
        if any(number not in self.patterns.usable for number in self.unjudged):
            return {}
        machine, found = self.patterns.machine if self.unjudged else self.machine, {}
        for condition, _ in self.spec.conditions:
            start = sum(machine.starts[rule] for rule in self.patterns.active(condition, at_line_start=False))
            if missing := machine.alphabet.everything & ~machine.accepted_alone(start):
                found[condition] = spell_text(machine.alphabet.samples[lowest(missing)], self.spec.alphabet)
        return found
