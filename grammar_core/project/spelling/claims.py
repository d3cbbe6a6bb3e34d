"""Claims about single matches, and their judges: one for the longest match, and one for terminals tried in turn."""

import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import islice, repeat
from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.token_followers import token_followers
from grammar_core.automata.alphabet import Alphabet
from grammar_core.automata.backtracking import Backtracker
from grammar_core.automata.longest_match import HeadCutter
from grammar_core.automata.pattern_texts import characters_in
from grammar_core.automata.patterns import Patterns, Unjudged
from grammar_core.base.bits import Bits, bits_of, members, union
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import Owner, derived, derived_for_last
from grammar_core.base.lazy import lazy
from grammar_core.model.chars import Chars
from grammar_core.model.lexspec import Detour, Effect, Lexing
from grammar_core.model.method import Method
from grammar_core.model.parser_code import DefaultReductions
from grammar_core.model.regex import Regex
from grammar_core.model.scanner_dfa import END, ScannerDfa, ScannerState
from grammar_core.parsing.lr_machine import LrMachine, LrStack

_MOST_MOVES, _MOST_CHARACTERS = 4000, 100


class MatchClaim(NamedTuple):
    rule: int | None
    """None for the default rule, which passes over one character."""
    length: int
    text: str
    """All that has been written from the start of the match."""
    condition: str
    before: str = ""
    """The character before the match."""
    rivals: Bits = 0
    """The rules that a scanner of terminals tries here. With none, only the claimed rule counts."""


class ClaimStatus(Enum):
    REFUTED = auto()
    OPEN = auto()
    SETTLED = auto()


class ClaimJudge(Owner, ABC):
    @abstractmethod
    def status(self, claim: MatchClaim, is_end: bool) -> ClaimStatus: ...

    @abstractmethod
    def pattern(self, rule: int) -> tuple[Regex, Regex | None] | None:
        """The rule's pattern and its trailing context, written out. None if they cannot be followed."""

    def rivals(self, tokens: Sequence[str]) -> list[Bits]:
        """For each token, and for the end."""
        return [0] * (len(tokens) + 1)

    def may_take_space(self, before: str, after: str) -> bool:
        """Whether the parser may choose to take a space between two tokens for a third."""
        return False

    def context_of(self, before: str) -> str:
        """As much of the character before a match as can matter. The less it is, the more claims are equal."""
        return before

    def texts_won(self, rule: int, condition: str) -> Iterator[str]:
        """Searches for texts of a rule that others take most texts from."""
        return iter(())

    def takers(self, word: str) -> int:
        """How many rules match the word, where their order does not decide among them."""
        return 1


class LongestMatchJudge(ClaimJudge):
    def __init__(self, dfa: ScannerDfa, patterns: Patterns, effects: Sequence[Effect]) -> None:
        self._dfa, self._patterns, self._effects = dfa, patterns, effects

    def pattern(self, rule: int) -> tuple[Regex, Regex | None] | None:
        patterns, written = self._patterns, self._patterns.spec.rules[rule]
        try:
            if written.trailing:
                return patterns.written_out(written.pattern).regex, patterns.written_out(written.trailing).regex
            return patterns.whole(rule).regex, None
        except Unjudged:
            return None

    def status(self, claim: MatchClaim, is_end: bool) -> ClaimStatus:
        units, dfa = self._patterns.units(claim.text), self._dfa
        wanted = claim.rule, len(self._patterns.units(claim.text[: claim.length]))
        state = dfa.start(claim.condition, claim.before in ("", "\n"))
        winner, end = state.winner, 0
        for length, unit in enumerate(units, 1):
            if (following := state[unit]) is None:
                is_right = self._taken(winner and winner.rule, units[:end]) == wanted
                return ClaimStatus.SETTLED if is_right else ClaimStatus.REFUTED
            if (state := following).winner:
                winner, end = state.winner, length
        so_far = at_end = self._taken(winner and winner.rule, units[:end])
        if (last := state[END]) and last.winner:
            at_end = self._taken(last.winner.rule, units)
        if is_end:
            return ClaimStatus.SETTLED if units and at_end == wanted else ClaimStatus.REFUTED
        may_win = claim.rule is not None and self._looks_ahead(claim.rule) and self._open_rules(state) >> claim.rule & 1
        return ClaimStatus.OPEN if wanted in (so_far, at_end) or may_win else ClaimStatus.REFUTED

    def texts_won(self, rule: int, condition: str) -> Iterator[str]:
        pattern, start = self.pattern(rule), self._dfa.start(condition, True)
        own = characters_in(pattern[0]) if pattern else Chars()
        characters = [character for character in self._characters if own.has(ord(character))][:_MOST_CHARACTERS]
        found, seen = [("", start)], {start}
        for text, state in islice(found, _MOST_MOVES // (len(characters) + 1)):
            checkpoint()
            for character in characters:
                after = state[character]
                if after and after.winner and after.winner.rule == rule:
                    yield text + character
                if after and after not in seen and self._open_rules(after) >> rule & 1:
                    seen.add(after)
                    found.append((text + character, after))

    @lazy
    def _characters(self) -> list[str]:
        """One of each class that the scanner tells apart."""
        samples = Alphabet(self._dfa.sets, self._patterns.spec.alphabet).samples
        return [character for character in samples if unicodedata.category(character) != "Cs"]

    def context_of(self, before: str) -> str:
        return " " if before.strip("\n") else ""

    def _looks_ahead(self, rule: int) -> bool:
        detour = self._effects[rule].detour or Detour()
        return bool(self._patterns.spec.rules[rule].trailing or detour.keeps is not None or detour.puts_back)

    def _taken(self, rule: int | None, matched: str) -> tuple[int | None, int]:
        """The rule, and how much of its match is not read again."""
        if rule is None:
            return None, 1
        if self._patterns.spec.rules[rule].trailing:
            matched = matched[: self._cutter(rule).length(matched)]
        detour = self._effects[rule].detour or Detour()
        if detour.puts_back:  # another character than the last would change the input
            return rule, len(matched) - 1 if matched.endswith(detour.puts_back) else -1
        return rule, len(matched[: detour.keeps])

    @derived
    def _open_rules(self, state: ScannerState) -> Bits:
        return self._dfa.open_rules(state)

    @derived
    def _cutter(self, rule: int) -> HeadCutter:
        return HeadCutter(self._patterns, rule)


class TerminalJudge(ClaimJudge):
    """The first of the rivals that matches wins, unless it is a pattern and one of the strings has the same text."""

    def __init__(self, terminals: dict[int, Regex], analysis: Analysis, lexing: Lexing, is_contextual: bool) -> None:
        assert analysis.grammar.lexer
        self._terminals, self._analysis, self._rules = terminals, analysis, analysis.grammar.lexer.rules
        self._has_rivals, self._is_contextual = lexing is Lexing.ONE_WAY, is_contextual
        self._numbers = {self._rules[number].label: number for number in terminals}
        self._ignored = bits_of(number for number in terminals if self._rules[number].ignored)

    def pattern(self, rule: int) -> tuple[Regex, None] | None:
        return (self._terminals[rule], None) if rule in self._terminals else None

    def status(self, claim: MatchClaim, is_end: bool) -> ClaimStatus:
        rule, before, text = claim.rule, claim.before, claim.text
        assert rule is not None
        rivals = (other for other in self._starting_with(before, text[:1]) if (claim.rivals | 1 << rule) >> other & 1)
        winner, length, is_open = None, 0, False
        for other in rivals:
            if winner is None or (self._rules[other].is_text and not self._rules[winner].is_text):
                own, hit_end = self._match(other, before, text, other == rule and not is_end)
                is_open |= hit_end and winner is None
                if own and (winner is None or (own == length and self._is_level(other, winner))):
                    winner, length = other, own
        if (winner, length) != (rule, claim.length):
            return ClaimStatus.REFUTED
        return ClaimStatus.OPEN if is_open and not is_end else ClaimStatus.SETTLED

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
