"""Which rules of a scanner match the same strings, and who wins: read off the DFA of all of them together."""

from collections.abc import Callable, Iterable

from grammar_core.automata.dfa import Dfa
from grammar_core.automata.direct import Machine
from grammar_core.automata.patterns import Patterns, Unjudged
from grammar_core.base.bits import Bits, bits_of, key_of, lowest
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.derived import Owner, derived
from grammar_core.base.lazy import lazy
from grammar_core.model.regex import spell_text


class TokenOverlap(Owner):
    def __init__(self, patterns: Patterns) -> None:
        self.patterns, self.spec = patterns, patterns.spec
        self.unjudged = patterns.unusable
        for number, pattern in patterns.usable.items():
            try:
                patterns.check_size(pattern)
            except Unjudged as reason:
                self.unjudged[number] = reason.with_traceback(None)
        self.judged = {rule: pattern for rule, pattern in patterns.usable.items() if rule not in self.unjudged}
        self.machine = Machine({rule: pattern.positions for rule, pattern in self.judged.items()}, self.spec.alphabet)
        self.starts = patterns.by_condition(self.machine.starts)

    @lazy
    def _whole(self) -> Dfa | LimitExceeded:
        try:
            return self._explored(self.machine.edges)
        except LimitExceeded as refusal:
            return refusal.with_traceback(None)

    @property
    def dfa(self) -> Dfa | None:
        return self._whole if isinstance(self._whole, Dfa) else None

    @property
    def refusal(self) -> LimitExceeded | None:
        return None if isinstance(self._whole, Dfa) else self._whole

    @lazy
    def meetings(self) -> list[tuple[list[int], str]]:
        """Each set of rules that match one string, with a shortest such."""
        dfa = self.dfa
        return [(self.machine.accepted(ends), dfa.example(state)) for ends, state in _meetings_in(dfa)] if dfa else []

    @lazy
    def _sure(self) -> Bits:
        """The end marks of the rules that take what they match. One that may turn a match down beats no other."""
        rules, ends = self.spec.rules, self.machine.ends
        return bits_of(end for end, rule in ends.items() if not rules[rule].guarded and not self.judged[rule].lazy)

    def _contenders(self, state: Bits) -> Bits:
        """The end marks in a state, up to the first that is sure."""
        sure = state & self._sure
        return state & self.machine.final & (sure ^ (sure - 1))

    @lazy
    def shadows(self) -> list[tuple[int, dict[int, str]]]:
        """Each rule that never wins, with the rules that beat it and a shortest string that each takes from it.

        Most rules win their own sample, and the DFA is built only as far as the others go.
        """
        rules = self.spec.rules
        if self.spec.backtracks or self.spec.contextual:
            return []
        losses: dict[int, dict[int, str]] = {
            rule: {}
            for rule in self.judged
            if not rules[rule].guarded and rules[rule].conditions and self._is_whole(rule) and not self._wins(rule)
        }
        try:
            dfa = self._until_each_wins(losses)
        except LimitExceeded:
            return []
        for ends, state in _meetings_in(dfa):
            contenders = self.machine.accepted(self._contenders(ends))
            for rule in contenders:
                losses.pop(rule, None)
            for rule in self.machine.accepted(ends):
                if rule in losses and contenders[-1] not in losses[rule]:
                    losses[rule][contenders[-1]] = spell_text(dfa.example(state), self.spec.alphabet)
        return list(losses.items())

    def _wins(self, number: int) -> bool:
        """Whether no earlier rule takes its sample. Those mostly drop out after a character or two."""
        rule, pattern, machine = self.spec.rules[number], self.judged[number], self.machine
        span = machine.spans[number]
        rivals = self.starts.get((rule.conditions[0], rule.at_line_start), 0) & (span ^ (span - 1)) >> 1
        if self._first_words.get(pattern.sample, number) >= number:
            rivals &= self._not_words
        for character in pattern.sample if rivals else ():
            if not (rivals := machine.step(rivals, character)):
                break
        return not rivals & self._sure and not pattern.positions.has_empty_set

    @lazy
    def _first_words(self) -> dict[str, int]:
        """The first rule for each fixed string. Most rules are such, and none of them can take another sample."""
        return {pattern.sample: rule for rule, pattern in reversed(self.judged.items()) if pattern.is_word}

    @lazy
    def _not_words(self) -> Bits:
        return sum(self.machine.spans[rule] for rule, pattern in self.judged.items() if not pattern.is_word)

    def _until_each_wins(self, rules: Iterable[int]) -> Dfa:
        machine = self.machine
        doubtful = sum(machine.spans[rule] for rule in rules)

        def edges(state: Bits) -> dict[Bits, Bits]:
            nonlocal doubtful
            for rule in machine.accepted(self._contenders(state)) if state & doubtful else ():
                doubtful &= ~machine.spans[rule]
            return machine.edges(state) if state & doubtful & ~machine.final else {}

        return self._explored(edges)

    def _explored(self, edges: Callable[[Bits], dict[Bits, Bits]]) -> Dfa:
        return self.machine.dfa(self.starts.values(), self.patterns.limits.scanner_states, edges)

    def _is_whole(self, rule: int) -> bool:
        return self.patterns.nested.isdisjoint(self.spec.rules[rule].uses)

    @derived
    def overlaps(self, rule: int) -> dict[int, str] | LimitExceeded:
        """The other rules that match some string of this one, each with a shortest such. Or why they are not known."""
        span, examples = self.machine.spans.get(rule, 0), dict[int, str]()
        try:  # The DFA is built only as far as the rule can go on.
            dfa = self._explored(lambda state: self.machine.edges(state) if state & span else {})
        except LimitExceeded as refusal:
            return refusal.with_traceback(None)
        for ends, state in _meetings_in(dfa):
            for other in self.machine.accepted(ends) if ends & span else ():
                if other != rule and other not in examples:
                    examples[other] = spell_text(dfa.example(state), self.spec.alphabet)
        return dict(sorted(examples.items()))

    @lazy
    def gaps(self) -> dict[str, str]:
        """For each condition that has one, a character that is matched by no rule when it comes alone."""
        if any(number not in self.patterns.usable for number in self.unjudged):
            return {}
        machine, found = self.patterns.machine if self.unjudged else self.machine, {}
        short = [rule for rule, pattern in self.patterns.usable.items() if len(pattern.sample) <= 1]
        alone = {rule: machine.accepted_alone(machine.starts[rule]) for rule in short}
        for (condition, at_line_start), covered in self.patterns.by_condition(alone).items():
            if not at_line_start and (missing := machine.alphabet.everything & ~covered):
                found[condition] = spell_text(machine.alphabet.samples[lowest(missing)], self.spec.alphabet)
        return found


def _meetings_in(dfa: Dfa) -> list[tuple[Bits, int]]:
    """The end marks of each set of rules that match one string, with the nearest state in which they do."""
    states: dict[bytes, int] = {}
    for state, positions in enumerate(dfa.sets):
        states.setdefault(key_of(positions & dfa.final), state)
    return [(dfa.sets[state] & dfa.final, state) for state in states.values()]
