"""The search for a text: depth first through the tokens, and breadth first through what may stand between two."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import NamedTuple, TypeAlias

from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived_for_last
from grammar_core.base.wording import code
from grammar_core.project.spelling.points import ScanPoint, ScanPoints
from grammar_core.project.spelling.slots import Obstacle, TextSlot
from grammar_core.project.spelling.words import ScanMove

_Step: TypeAlias = tuple[str, ScanPoint]
"""Some text, and where the scanner is after it."""

_NEAR, _MOST_LEADS, _MOST_READS = 2, 60, 5000
"""All ways are tried only within `_NEAR` tokens of the farthest. The search ends after `_MOST_READS` with no gain."""
_MOST_QUICK_READS, _MOST_AVOIDED, _VARIED_LEADS = 200, 3, 3
_NO_SPACE_AFTER, _NO_SPACE_BEFORE = ("(", "["), (";", ",", ")", "]")
_GLUED, _FILLED, _FILLED_WITHIN = 0.2, 0.06, 0.7
"""In a random text, how often a token has no space before it, or has a comment; and how often a string goes on."""


class TextStyle(NamedTuple):
    is_tidy: bool = True
    """Whether it is `f (a, b)`, or has a space between all tokens."""
    guesses: bool = False
    """Whether a token that the scanner's code looks up is written as its name."""
    is_fragment: bool = False
    """Whether the tokens may not be the start of a sentence, so that the state of the parser is not known."""
    is_quick: bool = False
    """Whether the search is cut short, because a diagnostic waits for it."""
    avoided: frozenset[str] = frozenset()
    """Words to use only if a token has no other."""


class SpellingSearch:
    def __init__(self, points: ScanPoints, style: TextStyle, random: Random | None = None) -> None:
        self._points, self._words, self._style, self._random = points, points.words, style, random
        self._farthest = self._reads = 0
        self._most_reads = _MOST_QUICK_READS if style.is_quick else _MOST_READS

    def text(self, slots: dict[int, TextSlot], rule: int | None) -> str | Obstacle:
        """The text has a match of `rule`, if that is given."""
        row, start = list(slots.values()), self._points.start._replace(wanted=rule)
        path, texts, stuck = [self._steps(0, start, row[0])], [""], start
        seen: set[tuple[int, ScanPoint]] = set()
        while path and self._reads < self._most_reads:
            index = len(path)
            if (step := next(path[-1], None)) is None:
                del path[-1], texts[-1]
            elif index == len(row):
                return "".join([*texts, step[0]])
            elif (index, step[1]) not in seen:
                seen.add((index, step[1]))
                path.append(self._steps(index, step[1], row[index]))
                texts.append(step[0])
                if index > self._farthest:
                    self._farthest, self._reads, stuck = index, 0, step[1]
                    checkpoint()
        # A word far back may be to blame, as `c` is where it can also begin a comment.
        avoided = self._style.avoided
        far = {claim.text[: claim.length] for claim in stuck.claims[:-1] if self._words.has_others(claim)} - avoided
        if far and len(avoided) < _MOST_AVOIDED:
            style = self._style._replace(avoided=avoided | far)
            return SpellingSearch(self._points, style, self._random).text(slots, rule)
        return self._obstacle(list(slots)[self._farthest], row, stuck)

    def _steps(self, index: int, point: ScanPoint, slot: TextSlot) -> Iterator[_Step]:
        """The ways to write a slot, the best first."""
        if point.wanted is not None:
            yield from self._through_wanted(point, slot)
        if self._random:
            yield from self._random_steps(point, slot, self._random)
        if best := _best_step(self._points, self._style, point, slot):
            yield best
            yield from self.plain_steps(point, slot)
        if index >= self._farthest - _NEAR or not best:
            yield from self._all_steps(_leads(self._points, point, slot.rivals), point, slot)

    def _all_steps(self, leads: list[_Step], origin: ScanPoint, slot: TextSlot) -> Iterator[_Step]:
        """The usual words after every lead, and all words after the first few."""
        self._reads += len(leads)
        useful = [lead for lead in leads if slot.is_end or any(self._moves(lead[1], slot, False))]
        yield from self._after(useful[:_VARIED_LEADS], origin, slot, False)
        yield from self._after(useful[:_VARIED_LEADS], origin, slot, True)
        yield from self._after(useful[_VARIED_LEADS:], origin, slot, False)

    def plain_steps(self, point: ScanPoint, slot: TextSlot) -> Iterator[_Step]:
        """Each rule's usual word, after a space or a line end or nothing."""
        word = next((move.word for move in self._moves(point, slot, False)), "")
        is_markup = " " not in self._words.blanks(self._words.start)  # spaces count, if not within a tag
        is_tight = is_markup or point.before in _NO_SPACE_AFTER or word.startswith(_NO_SPACE_BEFORE)
        is_apart = not point.before.strip() or word[:1] == "\n" or slot.is_end or slot.is_glued
        is_glued = is_apart or (is_tight and self._style.is_tidy)
        return self._after(_gaps(self._points, point, slot.rivals, is_glued), point, slot, False)

    def _after(self, leads: Iterable[_Step], origin: ScanPoint, slot: TextSlot, is_thorough: bool) -> Iterator[_Step]:
        for lead, point in leads:
            if slot.is_end and self._points.may_end(point, origin):
                yield lead, point
            yield from self._written(lead, point, slot, self._moves(point, slot, is_thorough))

    def _written(self, lead: str, point: ScanPoint, slot: TextSlot, moves: Iterable[ScanMove]) -> Iterator[_Step]:
        for move in moves:
            self._reads += 1
            if self._reads > self._most_reads:
                return
            after = (
                self._points.after(point, move, slot.rivals, True)
                if slot.token
                else self._points.past(point, move.word)
            )
            if after:
                yield lead + move.word, after

    def _moves(self, point: ScanPoint, slot: TextSlot, is_thorough: bool) -> Iterator[ScanMove]:
        words, token, condition = self._words, slot.token, point.stack.condition
        for rule in words.makers(token, condition, self._style.guesses) if token else [None]:
            own: Sequence[str] = slot.words
            if not own and rule is not None:
                own = words.words(rule, token, condition) if is_thorough else self._usual(rule, slot, condition)
            yield from (ScanMove(rule, word) for word in own)

    def _usual(self, rule: int, slot: TextSlot, condition: str) -> list[str]:
        if slot.is_last and (last := self._words.at_end(rule, slot.token, condition)):
            return last
        series, avoided = self._words.series(rule, slot.token, condition), self._style.avoided
        if avoided and not (series := [word for word in series if word not in avoided]):
            series = sorted(self._words.words(rule, slot.token, condition), key=avoided.__contains__)[:1]
        return series and [series[slot.turn % len(series)]]

    def _through_wanted(self, point: ScanPoint, slot: TextSlot) -> Iterator[_Step]:
        assert point.wanted is not None
        words, reads = self._words, self._reads
        conditions = words.spec.rules[point.wanted].conditions
        is_maker = slot.token and any(point.wanted in words.makers(slot.token, at, False) for at in conditions)
        if is_maker or words.is_silent(point.wanted):
            leads = _leads(self._points, point, slot.rivals)
            leads = [lead for lead in leads if lead[1].stack.condition in conditions or lead[1].wanted is None]
            leads = [lead for lead in leads if is_maker or lead[1].wanted is None]
            yield from (step for step in self._all_steps(leads, point, slot) if step[1].wanted is None)
            self._reads = min(self._reads, reads + _MOST_LEADS)  # the rule may yet fit further on

    def _random_steps(self, point: ScanPoint, slot: TextSlot, random: Random) -> Iterator[_Step]:
        if not slot.token or slot.words:
            return
        words, points, guesses = self._words, self._points, self._style.guesses
        lead, at = "", point
        if (random.random() < _FILLED and not slot.is_glued) or not words.makers(
            slot.token, point.stack.condition, guesses
        ):
            lead, at = self._random_lead(point, slot, random)
        is_glued = bool(lead) or slot.is_glued or not at.before.strip() or random.random() < _GLUED
        rules = words.makers(slot.token, at.stack.condition, guesses)
        if rules := [rule for rule in rules if not words.is_doubted(rule)] or rules:
            rule = random.choice(rules)
            for word in words.drawn(rule, slot.token, at.stack.condition, random):
                for gap, after in _gaps(points, at, slot.rivals, is_glued):
                    yield from self._written(lead + gap, after, slot, [ScanMove(rule, word)])

    def _random_lead(self, point: ScanPoint, slot: TextSlot, random: Random) -> _Step:
        """A random way to a condition that has the token. In a string or a comment, it takes some more text."""
        words, points = self._words, self._points
        leads = _leads(points, point, slot.rivals)
        leads = [lead for lead in leads if not lead[1].is_doubted and any(self._moves(lead[1], slot, False))]
        text, at = random.choice(leads) if leads else ("", point)
        while at.stack is not point.stack and random.random() < _FILLED_WITHIN:
            rule = random.choice([move.rule for move in words.silent_moves(at.stack.condition, None)] or [None])
            if rule is not None and not words.is_doubted(rule) and not words.effects[rule].switches:
                word = next(words.drawn(rule, "", at.stack.condition, random), "")
                if word and (after := points.after(at, ScanMove(rule, word), slot.rivals, False)):
                    text, at = text + word, after
        return text, at

    def _obstacle(self, place: int, row: list[TextSlot], point: ScanPoint) -> Obstacle:
        slot, before = row[self._farthest], row[self._farthest - 1].token if self._farthest else ""
        token, words, self._reads = slot.token, self._words, 0
        if token and not words.has_text(token, self._style.guesses):
            return Obstacle(place, (token,), f"No text was found that the scanner turns into {code(token)}.", True)
        if slot.is_end:
            if point.wanted is not None:
                return Obstacle(place, (), f"No place was found for {code(words.spec.rules[point.wanted].label)}.")
            return Obstacle(place, (before,), f"No text was found that ends with {code(before)}.")
        alone = point._replace(claims=())
        if before and any(self._after(_leads(self._points, alone, slot.rivals), alone, slot, False)):
            reason = f"No text was found in which the scanner keeps {code(before)} and {code(token)} apart."
            return Obstacle(place, (before, token), reason, len(words.conditions) == 1 and not slot.rivals)
        if len(words.conditions) > 1:
            where = f"As far as gramlens follows its actions, the scanner is in {code(point.stack.condition)} there"
            return Obstacle(place, (token,), f"{where}, and does not make {code(token)}.")
        return Obstacle(place, (token,), f"Another terminal takes the text of {code(token)} at that point.")


@derived_for_last(50_000)
def _best_step(points: ScanPoints, style: TextStyle, point: ScanPoint, slot: TextSlot) -> _Step | None:
    """A point holds little more than the last word, so this is computed about once for each pair of tokens."""
    return next(SpellingSearch(points, style).plain_steps(point, slot), None)


def _gaps(points: ScanPoints, point: ScanPoint, rivals: int, is_glued: bool) -> Iterator[_Step]:
    blanks = points.words.blanks(point.stack.condition)
    for gap in ("", " ", "\n") if is_glued else (" ", "", "\n"):
        if not gap:
            yield gap, point
        elif gap in blanks and (after := points.after(point, blanks[gap], rivals, False)):
            yield gap, after


@derived_for_last(1000)
def _leads(points: ScanPoints, point: ScanPoint, rivals: int) -> list[_Step]:
    """Texts that give no token, those of the fewest matches first."""
    found = [*_gaps(points, point, rivals, not point.before.strip())]
    seen = set[object]()
    for text, at in found:
        for move in points.words.silent_moves(at.stack.condition, at.wanted):
            key, is_wanted = (at.stack, at.wanted, move), move.rule == at.wanted or at.wanted != point.wanted
            has_room = len(found) < _MOST_LEADS * (1 + is_wanted)
            if has_room and key not in seen and (after := points.after(at, move, rivals, False)):
                seen.add(key)
                found += _filled(points, text + move.word, after) if after.stack is not at.stack else ()
                found.append((text + move.word, after))
    return found


def _filled(points: ScanPoints, text: str, point: ScanPoint) -> list[_Step]:
    """A string that has just been opened reads better with a letter in it."""
    for move in points.words.silent_moves(point.stack.condition, None):
        if move.word.isalpha() and (after := points.after(point, move, 0, False)) and after.stack is point.stack:
            return [(text + move.word, after)]
    return []
