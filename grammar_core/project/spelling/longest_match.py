"""The policy of flex and ANTLR: the longest match wins, and of equally long ones the earliest rule."""

import unicodedata
from collections.abc import Iterator, Sequence

from grammar_core.automata.alphabet import Alphabet
from grammar_core.automata.longest_match import HeadCutter
from grammar_core.automata.pattern_texts import characters_in
from grammar_core.automata.patterns import Patterns, Unjudged
from grammar_core.base.bits import Bits
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived
from grammar_core.base.lazy import lazy
from grammar_core.model.chars import Chars
from grammar_core.model.lexspec import Detour, Effect
from grammar_core.model.regex import Regex
from grammar_core.model.scanner_dfa import END, ScannerDfa, ScannerState
from grammar_core.project.spelling.matches import ExpectedMatch, MatchPolicy, MatchStatus

_MOST_MOVES, _MOST_CHARACTERS = 4000, 100
_SHORT_WORD, _MOST_COST = 8, 20
"""Where a rule nests, each further character of a long word can cost more than the last. Such a word is not used."""


class LongestMatchPolicy(MatchPolicy):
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

    def status(self, match: ExpectedMatch, is_end: bool) -> MatchStatus:
        units, dfa = self._patterns.units(match.text), self._dfa
        wanted = match.rule, len(self._patterns.units(match.text[: match.length]))
        state = dfa.start(match.condition, match.before in ("", "\n"))
        winner, end = state.winner, 0
        for length, unit in enumerate(units, 1):
            if length > _SHORT_WORD and dfa.cost(state) > _MOST_COST:
                return MatchStatus.REFUTED
            if (following := state[unit]) is None:
                is_right = self._taken(winner and winner.rule, units[:end]) == wanted
                return MatchStatus.SETTLED if is_right else MatchStatus.REFUTED
            if (state := following).winner:
                winner, end = state.winner, length
        so_far = at_end = self._taken(winner and winner.rule, units[:end])
        if (last := state[END]) and last.winner:
            at_end = self._taken(last.winner.rule, units)
        if is_end:
            return MatchStatus.SETTLED if units and at_end == wanted else MatchStatus.REFUTED
        may_win = match.rule is not None and self._looks_ahead(match.rule) and self._open_rules(state) >> match.rule & 1
        return MatchStatus.OPEN if wanted in (so_far, at_end) or may_win else MatchStatus.REFUTED

    def texts_won(self, rule: int, condition: str) -> Iterator[str]:
        pattern, start = self.pattern(rule), self._dfa.start(condition, True)
        own = characters_in(pattern[0]) if pattern else Chars()
        characters = [character for character in self._characters if own.has(ord(character))][:_MOST_CHARACTERS]
        found, seen, moves = [("", start)], {start}, 0
        for text, state in found:
            checkpoint()
            if (moves := moves + (len(characters) + 1) * self._dfa.cost(state)) > _MOST_MOVES and text:
                return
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
