"""The places from which an accepted input has a second parse, which the tool's parser passes over in silence."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from grammar_core.base.wording import code
from grammar_core.model.grammar import Grammar, alternative_at, group_at, show, show_alternative
from grammar_core.model.sites import InRule
from grammar_core.parsing.trees import ParseTree


class Move(Enum):
    CHOOSE = auto()
    """Take one of several alternatives."""
    ENTER = auto()
    """Take an option, another round of a loop, or another operator."""
    LEAVE = auto()
    """Leave an option out, or end a loop or a left-recursive rule."""
    MATCH = auto()
    REMATCH = auto()
    """Two ways in which one alternative matches a text, where the trees show no decision that differs."""


class Way(NamedTuple):
    """One way that a decision can go."""

    move: Move
    site: InRule
    """The alternative that is chosen or matched. For the other moves, the decision's own site."""

    def spelled(self, grammar: Grammar, most: int = 40) -> str:
        """A phrase with the author's own text, which is cut to `most` characters."""
        if self.move is Move.CHOOSE:
            return code(show_alternative(alternative_at(grammar, self.site)), most)
        if self.move in (Move.MATCH, Move.REMATCH):
            which = "one way" if self.move is Move.MATCH else "a second way"
            return f"{which} to match {code(show_alternative(alternative_at(grammar, self.site)), most)}"
        if group := group_at(grammar, self.site):
            verbs = ("taking", "leaving out") if group.most == 1 else ("another round of", "ending")
            return f"{verbs[self.move is Move.LEAVE]} {code(show(group), most)}"
        rule = code(grammar.rules[self.site.rule].name, most)
        return f"ending {rule}" if self.move is Move.LEAVE else f"another operator of {rule}"


class Fork(NamedTuple):
    offset: int
    """Where in the input the two parses part."""
    decision: InRule
    """The group that has the decision, or the head of the rule."""
    taken: Way
    lost: Way
    other_tree: Callable[[], ParseTree | None]
    """Parses the whole input with the way that lost. None if the parser does not then get to the end."""


def differing(one: ParseTree, other: ParseTree) -> tuple[ParseTree, ParseTree]:
    """The smallest subtrees that hold all that differs between two parses of one input. Equal trees stay whole."""
    while one.alternative == other.alternative and _outline(one) == _outline(other):
        children = zip(one.children or (), other.children or (), strict=True)
        unlike = [pair for pair in children if not is_same(*pair)]
        if len(unlike) != 1:
            break
        one, other = unlike[0]
    return one, other


def is_same(one: ParseTree, other: ParseTree) -> bool:
    """As `==`, but for trees of any depth."""
    pending = [(one, other)]
    while pending:
        one, other = pending.pop()
        if one.symbol != other.symbol or one.alternative != other.alternative or _outline(one) != _outline(other):
            return False
        pending += zip(one.children or (), other.children or (), strict=True)
    return True


def _outline(node: ParseTree) -> list[tuple[str, int, int]]:
    return [(child.symbol, child.start, child.end) for child in node.children or ()]
