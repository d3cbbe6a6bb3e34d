"""The paper's `adaptivePredict`: SLL first, and LL with the parser's own stack where that meets a conflict."""

from collections import Counter
from typing import NamedTuple

from grammar_core.dialects.antlr.runner.atn import CallState, DecisionState
from grammar_core.dialects.antlr.runner.lookahead import LookaheadBudget, LookaheadDfa, LookaheadState
from grammar_core.dialects.antlr.runner.parser_atn import TokenMatch
from grammar_core.dialects.antlr.runner.stacks import EMPTY, Stacks
from grammar_core.model.sites import InRule
from grammar_core.parsing.trees import ParseTree

_MOST_CONFLICTS_FOLLOWED, _FURTHEST_FOLLOWED = 10, 1_000
"""How many conflicts of a decision are followed, and for how many tokens, to learn whether another parse exists."""
_FREE_LOOKAHEAD = 8


class Frame:
    """A call that has not returned, with what its caller had by then."""

    __slots__ = ("alternative", "below", "call", "children", "precedence", "stacks")

    def __init__(
        self,
        call: CallState,
        children: list[ParseTree],
        alternative: InRule | None,
        precedence: int,
        below: "Frame | None",
    ) -> None:
        self.call, self.precedence, self.below = call, precedence, below
        self.children, self.alternative = children, alternative
        self.stacks: Stacks | None = None


def outside_operands(decision: DecisionState, frame: Frame | None) -> Frame | None:
    """For an operator loop, the call of the whole expression that it is an operand of."""
    while decision is decision.rule.loop and frame and frame.call.precedence:
        frame = frame.below
    return frame


class AmbiguousPrediction(NamedTuple):
    position: int
    alts: tuple[int, ...]
    """The targets that lead to a parse. The first of them won."""
    prediction: int
    """How many predictions came before it."""


class Predictor:
    """Makes the decisions for one input. The SLL DFA is shared between inputs."""

    set_matches: list[tuple[TokenMatch, str]] | None = None
    """If it is a list, the parser adds each token that chooses an alternative in brackets with no decision."""

    def __init__(self, sll: LookaheadDfa, tokens: list[str], budget: LookaheadBudget) -> None:
        self.sll, self.ll = sll, LookaheadDfa(type(sll.closure)(sll.closure.atn, is_exact=True))
        self.tokens, self.budget = tokens, budget
        """The last token is `EOF`."""
        self.ambiguities: dict[DecisionState, AmbiguousPrediction] = {}
        """The first ambiguity that each decision met."""
        self.unsettled: set[DecisionState] = set()
        """The decisions with a conflict that was not followed far enough to tell whether it is an ambiguity."""
        self.predictions = 0
        self.farthest = 0
        """The most tokens that a decision looked at, if that is more than a few."""
        self._followed: Counter[DecisionState] = Counter()

    def predict(self, decision: DecisionState, position: int, precedence: int, frame: Frame | None) -> int | None:
        """The index of the target to take, or None if no alternative is viable."""
        start = self.sll.start(decision, precedence, EMPTY, self.budget)
        before, state, _ = self._walk(self.sll, start, position)
        if state.is_conflict:
            start = self.ll.start(decision, precedence, self.stacks_of(frame), self.budget)
            before, state, ahead = self._walk(self.ll, start, position)
            if state.is_conflict and decision not in self.ambiguities:
                outside = outside_operands(decision, frame)
                left = (state, ahead) if outside is frame else self._unsettled(decision, position, precedence, outside)
                self._follow(decision, position, *left)
        self.predictions += 1
        return before.finished() if state.alt is None else state.alt

    def stacks_of(self, frame: Frame | None) -> Stacks:
        unknown = []
        while frame and not frame.stacks:
            unknown.append(frame)
            frame = frame.below
        stacks = (frame and frame.stacks) or EMPTY
        for caller in reversed(unknown):
            stacks = caller.stacks = self.ll.closure.called(caller.call, stacks)
        return stacks

    def _walk(
        self, dfa: LookaheadDfa, state: LookaheadState, position: int
    ) -> tuple[LookaheadState, LookaheadState, int]:
        """The last two states, and the position after them. Every edge on `EOF` leads to a final state."""
        tokens, ahead, before = self.tokens, position, state
        while not state.is_final:
            before, state = state, state.edges.get(tokens[ahead]) or dfa.after(state, tokens[ahead], self.budget)
            ahead += 1
        if ahead - position > _FREE_LOOKAHEAD:
            self.budget.spend(ahead - position)
            self.farthest = max(self.farthest, ahead - position)
        return before, state, ahead

    def _unsettled(
        self, decision: DecisionState, position: int, precedence: int, outside: Frame | None
    ) -> tuple[LookaheadState, int]:
        """The conflict without what precedence settles: an operand that ends must not hand its operator outwards."""
        start = self.ll.start(decision, precedence, self.stacks_of(outside), self.budget)
        return self._walk(self.ll, start, position)[1:]

    def _follow(self, decision: DecisionState, position: int, state: LookaheadState, ahead: int) -> None:
        """Looks for a second parse. A rival may still fail, until it shares all the winner's configurations."""
        self._followed[decision] += 1
        furthest = ahead + _FURTHEST_FOLLOWED if self._followed[decision] <= _MOST_CONFLICTS_FOLLOWED else ahead
        for token in self.tokens[ahead:furthest]:
            if len(state.rivals()) < 2:
                break
            state = self.ll.after(state, token, self.budget)
        if len(state.rivals()) > 1:
            if furthest < len(self.tokens):
                self.unsettled.add(decision)
        elif len(state.alternatives) > 1:
            self.ambiguities[decision] = AmbiguousPrediction(position, tuple(state.alternatives), self.predictions)


class Dissenter(Predictor):
    """Decides as an earlier run did, except that it takes `alt` at one ambiguity."""

    def __init__(self, earlier: Predictor, ambiguity: AmbiguousPrediction, alt: int) -> None:
        super().__init__(earlier.sll, earlier.tokens, earlier.budget)
        self.ll, self._prediction, self._alt = earlier.ll, ambiguity.prediction, alt

    def predict(self, decision: DecisionState, position: int, precedence: int, frame: Frame | None) -> int | None:
        if self.predictions != self._prediction:
            return super().predict(decision, position, precedence, frame)
        if decision is not decision.rule.loop or not precedence:  # or else the calls around this operand must end too
            self.predictions += 1
        return self._alt

    def _follow(self, decision: DecisionState, position: int, state: LookaheadState, ahead: int) -> None:
        """Only the tree is wanted."""
