"""What is to be written for each token of a sentence, and why a sentence may have no text."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from grammar_core.base.bits import Bits
from grammar_core.base.wording import code
from grammar_core.decisions.lexicon import Word
from grammar_core.model.grammar import Grammar
from grammar_core.model.inputs import Indenter
from grammar_core.project.spelling.matches import MatchPolicy

_TURNS = 72
"""Turns are counted modulo this, so that goals recur and their texts are cached. The lengths of `_SERIES` divide it."""


class Obstacle(NamedTuple):
    """Why no text was found for a sequence of tokens."""

    place: int
    """The index of the first token that could not be written, or the number of tokens if the end could not."""
    tokens: tuple[str, ...]
    """That token. If it could be written but for the token before it, both."""
    reason: str
    is_everywhere: bool = False
    """False if the same tokens may have a text in another mode, or in another state of the parser."""


class TokenGoal(NamedTuple):
    token: str
    """Empty for a text that is given, and for the end of the input."""
    words: tuple[str, ...] = ()
    """The only texts that will do, if they are not the token's usual ones."""
    rivals: Bits = 0
    turn: int = 0
    """How often the token has come before."""
    is_glued: bool = False
    """Whether a space before it may be taken for a token, though the scanner can also skip it."""
    is_last: bool = False

    @property
    def is_end(self) -> bool:
        return not (self.token or self.words)


def goals_of(
    parts: Sequence[str | Word], policy: MatchPolicy, is_fragment: bool, indenter: Indenter | None, grammar: Grammar
) -> dict[int, TokenGoal] | Obstacle:
    """By the places of the parts, and one for the end. An indenter's tokens go into the line end before them."""
    goals, turns = dict[int, TokenGoal](), Counter[str]()
    tokens = [part if isinstance(part, str) else "" for part in parts]
    rivals = [0] * (len(parts) + 1) if is_fragment else policy.rivals(tokens)
    for place, part in enumerate(parts):
        if isinstance(part, Word):
            goals[place] = TokenGoal("", (part.text,), rivals[place])
        else:
            is_glued = place > 0 and policy.may_take_space(tokens[place - 1], part)
            goals[place] = TokenGoal(part, (), rivals[place], turns[part] % _TURNS, is_glued, place == len(parts) - 1)
            turns[part] += 1
    obstacle = indenter and _indent(goals, indenter, grammar)
    return obstacle or {**goals, len(parts): TokenGoal("", (), rivals[-1])}


def _indent(goals: dict[int, TokenGoal], indenter: Indenter, grammar: Grammar) -> Obstacle | None:
    tokens, (newline, indent, dedent) = [goal.token for goal in goals.values()], indenter
    nesting = {grammar.canonical(f'"{bracket}"'): 1 if bracket in "([{" else -1 for bracket in "([{)]}"}
    last = max((place for place, token in enumerate(tokens) if token != dedent), default=-1)
    line_end, depth, brackets = None, 0, 0
    for place, token in enumerate(tokens):
        before, brackets = tokens[place - 1] if place else "", brackets + nesting.get(token, 0)
        if token == newline and brackets > 0:
            return Obstacle(place, (token,), f"The indenter drops {code(token)} between brackets.")
        if token in (indent, dedent):
            del goals[place]
            depth += 1 if token == indent else -1
            follows_line_end = line_end is not None and before in (newline, dedent if token == dedent else newline)
            if depth < 0 or not (follows_line_end or place > last):
                reason = f"The indenter gives {code(token)} only where the indentation of a line changes."
                return Obstacle(place, (before, token) if before else (token,), reason, depth >= 0 and token == indent)
        else:
            line_end = place if token == newline else None
        if line_end is not None:
            words = tuple(end + unit * depth for end in ("\n", "\r\n") for unit in ("    ", "\t"))
            goals[line_end] = goals[line_end]._replace(words=words)
    return None
