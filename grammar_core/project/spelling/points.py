"""Where a scanner is after some text, and how one more match moves it."""

from typing import NamedTuple

from grammar_core.base.bits import Bits
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import Owner, derived, derived_for_last
from grammar_core.model.lexspec import IF_ANY, Effect
from grammar_core.project.spelling.claims import ClaimStatus, MatchClaim
from grammar_core.project.spelling.words import ScanMove, ScannerWords

_LONGEST_WATCH = 200
"""A claim that is still open so many characters after its match is let go. Else the time would not be linear."""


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


class ScanPoint(NamedTuple):
    stack: ConditionStack
    before: str = ""
    """The last character."""
    claims: tuple[MatchClaim, ...] = ()
    """Those that are open."""
    saved: tuple[tuple[str, str], ...] = ()
    """The conditions that actions have put into variables."""
    is_in_token: bool = False
    is_doubted: bool = False
    """Whether code that is not followed has run since the last token."""
    wanted: int | None = None
    """A rule that has yet to match."""


class ScanPoints(Owner):
    def __init__(self, words: ScannerWords) -> None:
        self.words, self.start = words, ScanPoint(ConditionStack().pushed(words.start))

    def after(self, point: ScanPoint, move: ScanMove, rivals: Bits, is_token: bool) -> ScanPoint | None:
        """None if the scanner would not match so, here or earlier."""
        rule, word = move
        stack, saved, words = point.stack, point.saved, self.words
        claim = MatchClaim(rule, len(word), word, stack.condition, words.judge.context_of(point.before), rivals)
        if (status := self._status(claim)) is ClaimStatus.REFUTED or not (past := self.past(point, word)):
            return None
        effect = Effect() if rule is None else words.effects[rule]
        switches, detour = effect.switches, effect.detour
        if detour and detour.saves:
            saved = tuple((dict(saved) | {detour.saves[0]: detour.saves[1] or stack.condition}).items())
        if detour and detour.restores:
            switches = (("begin", dict(saved).get(detour.restores) or words.spec.conditions[0].name), *switches)
        if not (switched := stack.switched(switches)) or (not word and switched is stack):
            return None
        claims = (*past.claims, claim) if status is ClaimStatus.OPEN else past.claims
        is_doubted = not is_token and (point.is_doubted or rule is None or words.is_doubted(rule))
        wanted = None if rule == point.wanted else point.wanted
        return ScanPoint(switched, past.before, claims, saved, effect.more, is_doubted, wanted)

    def past(self, point: ScanPoint, text: str) -> ScanPoint | None:
        """The point after a text of which nothing is claimed."""
        claims = []
        for rule, length, written, *place in point.claims:
            claim = MatchClaim._make((rule, length, written + text, *place))
            if (status := self._status(claim)) is ClaimStatus.REFUTED:
                return None
            if status is ClaimStatus.OPEN and len(claim.text) < length + _LONGEST_WATCH:
                claims.append(claim)
        return ScanPoint(point.stack, text[-1:] or point.before, tuple(claims), *point[3:])

    def may_end(self, point: ScanPoint, last_token: ScanPoint) -> bool:
        """Not within a comment, nor within a token. The wanted rule may be one for the end of the input."""
        if point.wanted is None:
            is_whole = point.stack in (last_token.stack, self.start.stack)
        else:
            is_whole = point.wanted == self.words.actions.at_end.get(point.stack.condition)
        statuses = (self.words.judge.status(claim, True) for claim in point.claims)
        return is_whole and not point.is_in_token and ClaimStatus.REFUTED not in statuses

    @derived_for_last(50_000)
    def _status(self, claim: MatchClaim) -> ClaimStatus:
        checkpoint()
        return self.words.judge.status(claim, False)
