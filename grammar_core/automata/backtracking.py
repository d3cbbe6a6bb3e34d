"""Matches a pattern as a backtracking engine does: the first way wins. Unlike Python's `re`, it has a budget."""

from typing import NamedTuple, TypeAlias

from grammar_core.base.linked import Linked
from grammar_core.model.chars import Chars
from grammar_core.model.regex import Alternation, Concatenation, Construct, Opaque, Regex, Repeat

_MOST_STEPS, _BEHIND = 20_000, 8


class _LoopEnd(NamedTuple):
    loop: Repeat
    rounds: int
    start: int
    """Of the last round."""


class _GroupEnd(NamedTuple):
    group: int
    start: int


_Goals: TypeAlias = Linked[Regex | _LoopEnd | _GroupEnd]


class Backtracker:
    def __init__(self, text: str, may_go_on: bool = False) -> None:
        """If the text `may_go_on`, a look-ahead that fails for want of characters is taken to succeed."""
        self._text, self._may_go_on, self._steps = text, may_go_on, _MOST_STEPS
        self.hit_end = False
        """Whether a further character might have changed a result."""

    def end(self, regex: Regex, start: int, wanted: int | None = None, is_nested: bool = False) -> int | None:
        """Where the match ends, or None. It must end at `wanted`, if that is given."""
        text = self._text
        choices: list[tuple[_Goals, int, dict[int, str]]] = [((regex, None), start, {})]
        while choices:
            goals, at, groups = choices.pop()
            while goals:
                self._steps -= 1
                if self._steps < 0:
                    return None
                goal, goals = goals
                if isinstance(goal, Chars):
                    self.hit_end |= at == len(text)
                    if at == len(text) or not goal.has(ord(text[at])):
                        break
                    at += 1
                elif isinstance(goal, Concatenation):
                    for operand in reversed(goal.operands):
                        goals = (operand, goals)
                elif isinstance(goal, Alternation):
                    choices += [((operand, goals), at, groups) for operand in reversed(goal.operands)]
                    break
                elif isinstance(goal, Repeat):
                    goals = (_LoopEnd(goal, 0, -1), goals)
                elif isinstance(goal, _LoopEnd):
                    choices += [(way, at, groups) for way in reversed(_ways_on(goal, at, goals))]
                    break
                elif isinstance(goal, _GroupEnd):
                    groups = {**groups, goal.group: text[goal.start : at]}
                elif not isinstance(goal, Opaque):
                    break
                elif goal.kind == Construct.GROUP and goal.inner:
                    goals = (goal.inner, (_GroupEnd(goal.group, at), goals))
                elif goal.kind == Construct.REFERENCE and (earlier := groups.get(goal.group)) is not None:
                    self.hit_end |= at + len(earlier) > len(text)
                    if not text.startswith(earlier, at):
                        break
                    at += len(earlier)
                elif not self._sees(goal, at, is_nested):
                    break
            else:
                if wanted in (None, at):
                    return at
        return None

    def _sees(self, look: Opaque, at: int, is_nested: bool) -> bool:
        if not look.inner:
            return False
        if look.kind in (Construct.BEHIND, Construct.NOT_BEHIND):
            hit_end = self.hit_end
            is_there = any(
                self.end(look.inner, start, at, True) is not None for start in range(max(at - _BEHIND, 0), at)
            )
            self.hit_end = hit_end
            return is_there == (look.kind == Construct.BEHIND)
        hit_end, self.hit_end = self.hit_end, False
        is_there = self.end(look.inner, at, None, True) is not None
        may_come, self.hit_end = self.hit_end and self._may_go_on and not is_nested, self.hit_end or hit_end
        return is_there or may_come if look.kind == Construct.AHEAD else not is_there


def _ways_on(end: _LoopEnd, at: int, rest: _Goals) -> list[_Goals]:
    """The preferred one first. A round that took no text is the last."""
    loop, rounds, start = end
    again: _Goals = (loop.inner, (_LoopEnd(loop, rounds + 1, at), rest))
    if rounds < loop.least:
        return [again]
    if rounds == loop.most or at == start:
        return [rest]
    return [rest, again] if loop.lazy else [again, rest]
