"""The policy of Lark, which tries its terminals in turn with a backtracking matcher."""

from collections.abc import Sequence
from itertools import repeat

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.token_followers import token_followers
from grammar_core.automata.backtracking import Backtracker
from grammar_core.base.bits import Bits, bits_of, members, union
from grammar_core.base.derived import derived, derived_for_last
from grammar_core.base.lazy import lazy
from grammar_core.model.lexspec import Lexing
from grammar_core.model.method import Method
from grammar_core.model.parser_code import DefaultReductions
from grammar_core.model.regex import Regex
from grammar_core.parsing.lr_machine import LrMachine, LrStack
from grammar_core.project.spelling.matches import ExpectedMatch, MatchPolicy, MatchStatus


class FirstMatchPolicy(MatchPolicy):
    """The first of the rivals that matches wins, unless it is a pattern and one of the strings has the same text."""

    def __init__(self, terminals: dict[int, Regex], analysis: Analysis, lexing: Lexing, is_contextual: bool) -> None:
        assert analysis.grammar.lexer
        self._terminals, self._analysis, self._rules = terminals, analysis, analysis.grammar.lexer.rules
        self._has_rivals, self._is_contextual = lexing is Lexing.ONE_WAY, is_contextual
        self._numbers = {self._rules[number].label: number for number in terminals}
        self._ignored = bits_of(number for number in terminals if self._rules[number].ignored)

    def pattern(self, rule: int) -> tuple[Regex, None] | None:
        return (self._terminals[rule], None) if rule in self._terminals else None

    def status(self, match: ExpectedMatch, is_end: bool) -> MatchStatus:
        rule, before, text = match.rule, match.before, match.text
        assert rule is not None
        rivals = (other for other in self._starting_with(before, text[:1]) if (match.rivals | 1 << rule) >> other & 1)
        winner, length, is_open = None, 0, False
        for other in rivals:
            if winner is None or (self._rules[other].is_text and not self._rules[winner].is_text):
                own, hit_end = self._match(other, before, text, other == rule and not is_end)
                is_open |= hit_end and winner is None
                if own and (winner is None or (own == length and self._is_level(other, winner))):
                    winner, length = other, own
        if (winner, length) != (rule, match.length):
            return MatchStatus.REFUTED
        return MatchStatus.OPEN if is_open and not is_end else MatchStatus.SETTLED

    def takers(self, word: str) -> int:
        return sum(self._match(rule, "", word, False)[0] == len(word) for rule in self._starting_with("", word[:1]))

    def may_take_space(self, before: str, after: str) -> bool:
        spaces = self._space_tokens
        return any(space in self._followers.get(before, ()) and after in self._followers[space] for space in spaces)

    @lazy
    def _space_tokens(self) -> list[str]:
        rules = () if self._has_rivals or not self._ignored else self._starting_with("", " ")
        return [
            self._rules[rule].label
            for rule in rules
            if self._match(rule, "", " ", False)[0] and not self._rules[rule].ignored
        ]

    @lazy
    def _followers(self) -> dict[str, set[str]]:
        return token_followers(self._analysis.sets.useful)

    def rivals(self, tokens: Sequence[str]) -> list[Bits]:
        """After a token that the parser does not take, they are not known."""
        if not self._is_contextual or not self._has_rivals:
            return [bits_of(self._terminals) if self._has_rivals else 0] * (len(tokens) + 1)
        found: list[Bits] = []
        if machine := self._machine:
            stack: LrStack | None = machine.bottom
            for token in [*map(machine.cfg.numbers.get, tokens), None]:
                assert stack
                expected = self._rules_of(machine.likely(stack))
                if len(found) < len(tokens) and not (stack := machine.after(stack, token) if token else None):
                    break
                found.append(expected)
        return [*found, *repeat(0, len(tokens) + 1 - len(found))]

    @lazy
    def _machine(self) -> LrMachine | None:
        verdict = self._analysis.nearest_lr(Method.LALR) if len(self._analysis.grammar.starts) == 1 else None
        return LrMachine(verdict.table, DefaultReductions.NONE, self._analysis.limits) if verdict else None

    @derived
    def _rules_of(self, tokens: Bits) -> Bits:
        assert self._machine
        names = (self._machine.cfg.names[token] for token in members(tokens))
        return union(1 << self._numbers[name] for name in names if name in self._numbers) | self._ignored

    def _is_level(self, rule: int, other: int) -> bool:
        return self._rules[rule].priority == self._rules[other].priority

    @derived
    def _starting_with(self, before: str, first: str) -> list[int]:
        return [rule for rule in self._terminals if any(self._match(rule, before, first, True))]

    @derived_for_last(20_000)
    def _match(self, rule: int, before: str, text: str, may_go_on: bool) -> tuple[int, bool]:
        """The length, and whether more text may change it."""
        matcher = Backtracker(before + text, may_go_on)
        end = matcher.end(self._terminals[rule], len(before))
        return 0 if end is None else end - len(before), matcher.hit_end
