"""The configuration of a scanner after some text, and how one more match changes it."""

from typing import NamedTuple

from grammar_core.base.bits import Bits
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import Owner, derived, derived_for_last
from grammar_core.model.lexspec import IF_ANY, Effect
from grammar_core.project.spelling.matches import ExpectedMatch, MatchStatus
from grammar_core.project.spelling.words import ScanMove, ScannerWords

_LONGEST_WATCH = 200
"""A match that is still open so many characters after its end is let go. Else the time would not be linear."""


class ConditionStack(Owner):
    """Equal stacks are one object, so a deep one costs no more to compare than a shallow one."""

    def __init__(self, condition: str = "", below: "ConditionStack | None" = None) -> None:
        self.condition, self.below = condition, below

    @derived
    def pushed(self, condition: str) -> "ConditionStack":
        return ConditionStack(condition, self)

    def switched(self, switches: tuple[tuple[str, str], ...]) -> "ConditionStack | None":
        """None if it pops the last condition."""
        stack = self
        for verb, name in switches:
            below = stack.below
            assert below
            if verb != "pop":
                stack = (stack if verb == "push" else below).pushed(name)
            elif below.below:
                stack = below
            elif name != IF_ANY:
                return None
        return stack


class ScannerConfig(NamedTuple):
    stack: ConditionStack
    before: str = ""
    """The last character."""
    open_matches: tuple[ExpectedMatch, ...] = ()
    """Those that more text could still change."""
    saved: tuple[tuple[str, str], ...] = ()
    """The conditions that actions have put into variables."""
    is_in_token: bool = False
    is_doubted: bool = False
    """Whether code that is not followed has run since the last token."""
    wanted: int | None = None
    """A rule that has yet to match."""


class ScannerSimulation(Owner):
    def __init__(self, words: ScannerWords) -> None:
        self.words, self.start = words, ScannerConfig(ConditionStack().pushed(words.start))

    def after(self, config: ScannerConfig, move: ScanMove, rivals: Bits, is_token: bool) -> ScannerConfig | None:
        """None if the scanner would not match so, here or earlier."""
        rule, word = move
        stack, saved, words = config.stack, config.saved, self.words
        match = ExpectedMatch(rule, len(word), word, stack.condition, words.policy.context_of(config.before), rivals)
        if (status := self._status(match)) is MatchStatus.REFUTED or not (past := self.past(config, word)):
            return None
        effect = Effect() if rule is None else words.effects[rule]
        switches, detour = effect.switches, effect.detour
        if detour and detour.saves:
            saved = tuple((dict(saved) | {detour.saves[0]: detour.saves[1] or stack.condition}).items())
        if detour and detour.restores:
            switches = (("begin", dict(saved).get(detour.restores) or words.spec.conditions[0].name), *switches)
        if not (switched := stack.switched(switches)) or (not word and switched is stack):
            return None
        matches = (*past.open_matches, match) if status is MatchStatus.OPEN else past.open_matches
        is_doubted = not is_token and (config.is_doubted or rule is None or words.is_doubted(rule))
        wanted = None if rule == config.wanted else config.wanted
        return ScannerConfig(switched, past.before, matches, saved, effect.more, is_doubted, wanted)

    def past(self, config: ScannerConfig, text: str) -> ScannerConfig | None:
        """The configuration after a text of which no match is expected."""
        matches = []
        for rule, length, written, *place in config.open_matches:
            match = ExpectedMatch._make((rule, length, written + text, *place))
            if (status := self._status(match)) is MatchStatus.REFUTED:
                return None
            if status is MatchStatus.OPEN and len(match.text) < length + _LONGEST_WATCH:
                matches.append(match)
        return ScannerConfig(config.stack, text[-1:] or config.before, tuple(matches), *config[3:])

    def may_end(self, config: ScannerConfig, last_token: ScannerConfig) -> bool:
        """Not within a comment, nor within a token. The wanted rule may be one for the end of the input."""
        if config.wanted is None:
            is_whole = config.stack in (last_token.stack, self.start.stack)
        else:
            is_whole = config.wanted == self.words.actions.at_end.get(config.stack.condition)
        statuses = (self.words.policy.status(match, True) for match in config.open_matches)
        return is_whole and not config.is_in_token and MatchStatus.REFUTED not in statuses

    @derived_for_last(50_000)
    def _status(self, match: ExpectedMatch) -> MatchStatus:
        checkpoint()
        return self.words.policy.status(match, False)
