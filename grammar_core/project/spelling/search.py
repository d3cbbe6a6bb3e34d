"""The search for a text: depth first through the tokens, and breadth first through what may stand between two."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import NamedTuple, TypeAlias

from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived_for_last
from grammar_core.base.wording import code
from grammar_core.project.spelling.configurations import ScannerConfig, ScannerSimulation
from grammar_core.project.spelling.goals import Obstacle, TokenGoal
from grammar_core.project.spelling.words import ScanMove

_Step: TypeAlias = tuple[str, ScannerConfig]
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
    def __init__(self, simulation: ScannerSimulation, style: TextStyle, random: Random | None = None) -> None:
        self._simulation, self._words, self._style, self._random = simulation, simulation.words, style, random
        self._farthest = self._reads = 0
        self._most_reads = _MOST_QUICK_READS if style.is_quick else _MOST_READS

    def text(self, goals: dict[int, TokenGoal], rule: int | None) -> str | Obstacle:
        """The text has a match of `rule`, if that is given."""
        in_order, start = list(goals.values()), self._simulation.start._replace(wanted=rule)
        path, texts, stuck = [self._steps(0, start, in_order[0])], [""], start
        seen: set[tuple[int, ScannerConfig]] = set()
        while path and self._reads < self._most_reads:
            index = len(path)
            if (step := next(path[-1], None)) is None:
                del path[-1], texts[-1]
            elif index == len(in_order):
                return "".join([*texts, step[0]])
            elif (index, step[1]) not in seen:
                seen.add((index, step[1]))
                path.append(self._steps(index, step[1], in_order[index]))
                texts.append(step[0])
                if index > self._farthest:
                    self._farthest, self._reads, stuck = index, 0, step[1]
                    checkpoint()
        # A word far back may be to blame, as `c` is where it can also begin a comment.
        avoided, earlier = self._style.avoided, stuck.open_matches[:-1]
        far = {match.text[: match.length] for match in earlier if self._words.has_others(match)} - avoided
        if far and len(avoided) < _MOST_AVOIDED:
            style = self._style._replace(avoided=avoided | far)
            return SpellingSearch(self._simulation, style, self._random).text(goals, rule)
        return self._obstacle(list(goals)[self._farthest], in_order, stuck)

    def _steps(self, index: int, config: ScannerConfig, goal: TokenGoal) -> Iterator[_Step]:
        """The ways to write one token, the best first."""
        if config.wanted is not None:
            yield from self._through_wanted(config, goal)
        if self._random:
            yield from self._random_steps(config, goal, self._random)
        if best := _best_step(self._simulation, self._style, config, goal):
            yield best
            yield from self.plain_steps(config, goal)
        if index >= self._farthest - _NEAR or not best:
            yield from self._all_steps(_leads(self._simulation, config, goal.rivals), config, goal)

    def _all_steps(self, leads: list[_Step], origin: ScannerConfig, goal: TokenGoal) -> Iterator[_Step]:
        """The usual words after every lead, and all words after the first few."""
        self._reads += len(leads)
        useful = [lead for lead in leads if goal.is_end or any(self._moves(lead[1], goal, False))]
        yield from self._after(useful[:_VARIED_LEADS], origin, goal, False)
        yield from self._after(useful[:_VARIED_LEADS], origin, goal, True)
        yield from self._after(useful[_VARIED_LEADS:], origin, goal, False)

    def plain_steps(self, config: ScannerConfig, goal: TokenGoal) -> Iterator[_Step]:
        """Each rule's usual word, after a space or a line end or nothing."""
        word = next((move.word for move in self._moves(config, goal, False)), "")
        is_markup = " " not in self._words.blanks(self._words.start)  # spaces count, if not within a tag
        is_tight = is_markup or config.before in _NO_SPACE_AFTER or word.startswith(_NO_SPACE_BEFORE)
        is_apart = not config.before.strip() or word[:1] == "\n" or goal.is_end or goal.is_glued
        is_glued = is_apart or (is_tight and self._style.is_tidy)
        return self._after(_gaps(self._simulation, config, goal.rivals, is_glued), config, goal, False)

    def _after(
        self, leads: Iterable[_Step], origin: ScannerConfig, goal: TokenGoal, is_thorough: bool
    ) -> Iterator[_Step]:
        for lead, config in leads:
            if goal.is_end and self._simulation.may_end(config, origin):
                yield lead, config
            yield from self._written(lead, config, goal, self._moves(config, goal, is_thorough))

    def _written(self, lead: str, config: ScannerConfig, goal: TokenGoal, moves: Iterable[ScanMove]) -> Iterator[_Step]:
        for move in moves:
            self._reads += 1
            if self._reads > self._most_reads:
                return
            if goal.token:
                after = self._simulation.after(config, move, goal.rivals, True)
            else:
                after = self._simulation.past(config, move.word)
            if after:
                yield lead + move.word, after

    def _moves(self, config: ScannerConfig, goal: TokenGoal, is_thorough: bool) -> Iterator[ScanMove]:
        words, token, condition = self._words, goal.token, config.stack.condition
        for rule in words.makers(token, condition, self._style.guesses) if token else [None]:
            own: Sequence[str] = goal.words
            if not own and rule is not None:
                own = words.words(rule, token, condition) if is_thorough else self._usual(rule, goal, condition)
            yield from (ScanMove(rule, word) for word in own)

    def _usual(self, rule: int, goal: TokenGoal, condition: str) -> list[str]:
        if goal.is_last and (last := self._words.at_end(rule, goal.token, condition)):
            return last
        series, avoided = self._words.series(rule, goal.token, condition), self._style.avoided
        if avoided and not (series := [word for word in series if word not in avoided]):
            series = sorted(self._words.words(rule, goal.token, condition), key=avoided.__contains__)[:1]
        return series and [series[goal.turn % len(series)]]

    def _through_wanted(self, config: ScannerConfig, goal: TokenGoal) -> Iterator[_Step]:
        assert config.wanted is not None
        words, reads = self._words, self._reads
        conditions = words.spec.rules[config.wanted].conditions
        is_maker = goal.token and any(config.wanted in words.makers(goal.token, at, False) for at in conditions)
        if is_maker or words.is_silent(config.wanted):
            leads = _leads(self._simulation, config, goal.rivals)
            leads = [lead for lead in leads if lead[1].stack.condition in conditions or lead[1].wanted is None]
            leads = [lead for lead in leads if is_maker or lead[1].wanted is None]
            yield from (step for step in self._all_steps(leads, config, goal) if step[1].wanted is None)
            self._reads = min(self._reads, reads + _MOST_LEADS)  # the rule may yet fit further on

    def _random_steps(self, config: ScannerConfig, goal: TokenGoal, random: Random) -> Iterator[_Step]:
        if not goal.token or goal.words:
            return
        words, simulation, guesses = self._words, self._simulation, self._style.guesses
        lead, at = "", config
        is_filled = random.random() < _FILLED and not goal.is_glued
        if is_filled or not words.makers(goal.token, config.stack.condition, guesses):
            lead, at = self._random_lead(config, goal, random)
        is_glued = bool(lead) or goal.is_glued or not at.before.strip() or random.random() < _GLUED
        rules = words.makers(goal.token, at.stack.condition, guesses)
        if rules := [rule for rule in rules if not words.is_doubted(rule)] or rules:
            rule = random.choice(rules)
            for word in words.drawn(rule, goal.token, at.stack.condition, random):
                for gap, after in _gaps(simulation, at, goal.rivals, is_glued):
                    yield from self._written(lead + gap, after, goal, [ScanMove(rule, word)])

    def _random_lead(self, config: ScannerConfig, goal: TokenGoal, random: Random) -> _Step:
        """A random way to a condition that has the token. In a string or a comment, it takes some more text."""
        words, simulation = self._words, self._simulation
        leads = _leads(simulation, config, goal.rivals)
        leads = [lead for lead in leads if not lead[1].is_doubted and any(self._moves(lead[1], goal, False))]
        text, at = random.choice(leads) if leads else ("", config)
        while at.stack is not config.stack and random.random() < _FILLED_WITHIN:
            rule = random.choice([move.rule for move in words.silent_moves(at.stack.condition, None)] or [None])
            if rule is not None and not words.is_doubted(rule) and not words.effects[rule].switches:
                word = next(words.drawn(rule, "", at.stack.condition, random), "")
                if word and (after := simulation.after(at, ScanMove(rule, word), goal.rivals, False)):
                    text, at = text + word, after
        return text, at

    def _obstacle(self, place: int, in_order: list[TokenGoal], config: ScannerConfig) -> Obstacle:
        goal, before = in_order[self._farthest], in_order[self._farthest - 1].token if self._farthest else ""
        token, words, self._reads = goal.token, self._words, 0
        if token and not words.has_text(token, self._style.guesses):
            return Obstacle(place, (token,), f"No text was found that the scanner turns into {code(token)}.", True)
        if goal.is_end:
            if config.wanted is not None:
                return Obstacle(place, (), f"No place was found for {code(words.spec.rules[config.wanted].label)}.")
            return Obstacle(place, (before,), f"No text was found that ends with {code(before)}.")
        alone = config._replace(open_matches=())
        if before and any(self._after(_leads(self._simulation, alone, goal.rivals), alone, goal, False)):
            reason = f"No text was found in which the scanner keeps {code(before)} and {code(token)} apart."
            return Obstacle(place, (before, token), reason, len(words.conditions) == 1 and not goal.rivals)
        if len(words.conditions) > 1:
            where = f"As far as gramlens follows its actions, the scanner is in {code(config.stack.condition)} there"
            return Obstacle(place, (token,), f"{where}, and does not make {code(token)}.")
        return Obstacle(place, (token,), f"Another terminal takes the text of {code(token)} at that point.")


@derived_for_last(50_000)
def _best_step(simulation: ScannerSimulation, style: TextStyle, config: ScannerConfig, goal: TokenGoal) -> _Step | None:
    """A configuration holds little more than the last word, so this is computed about once for each pair of tokens."""
    return next(SpellingSearch(simulation, style).plain_steps(config, goal), None)


def _gaps(simulation: ScannerSimulation, config: ScannerConfig, rivals: int, is_glued: bool) -> Iterator[_Step]:
    blanks = simulation.words.blanks(config.stack.condition)
    for gap in ("", " ", "\n") if is_glued else (" ", "", "\n"):
        if not gap:
            yield gap, config
        elif gap in blanks and (after := simulation.after(config, blanks[gap], rivals, False)):
            yield gap, after


@derived_for_last(1000)
def _leads(simulation: ScannerSimulation, config: ScannerConfig, rivals: int) -> list[_Step]:
    """Texts that give no token, those of the fewest matches first."""
    found = [*_gaps(simulation, config, rivals, not config.before.strip())]
    seen = set[object]()
    for text, at in found:
        for move in simulation.words.silent_moves(at.stack.condition, at.wanted):
            key, is_wanted = (at.stack, at.wanted, move), move.rule == at.wanted or at.wanted != config.wanted
            has_room = len(found) < _MOST_LEADS * (1 + is_wanted)
            if has_room and key not in seen and (after := simulation.after(at, move, rivals, False)):
                seen.add(key)
                found += _filled(simulation, text + move.word, after) if after.stack is not at.stack else ()
                found.append((text + move.word, after))
    return found


def _filled(simulation: ScannerSimulation, text: str, config: ScannerConfig) -> list[_Step]:
    """A string that has just been opened reads better with a letter in it."""
    for move in simulation.words.silent_moves(config.stack.condition, None):
        if move.word.isalpha() and (after := simulation.after(config, move, 0, False)) and after.stack is config.stack:
            return [(text + move.word, after)]
    return []
