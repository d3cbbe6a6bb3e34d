"""Predicts as ANTLR does when it is asked for exact ambiguities, and counts what its profiler counts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from grammar_core.base.edits import Span
from grammar_core.dialects.antlr.runner.atn import DecisionState
from grammar_core.dialects.antlr.runner.guarded_dfa import GuardedDfa
from grammar_core.dialects.antlr.runner.lookahead import LookaheadBudget, LookaheadState
from grammar_core.dialects.antlr.runner.prediction import Frame, Predictor, outside_operands
from grammar_core.dialects.antlr.runner.stacks import EMPTY
from grammar_core.model.inputs import Lexeme
from grammar_core.parsing.decision_counts import Decision, Look, Tally, Tie


class Profiler(Predictor):
    def __init__(
        self,
        sll: GuardedDfa,
        tokens: list[str],
        budget: LookaheadBudget,
        lexemes: Sequence[Lexeme],
        hidden: Sequence[int],
    ) -> None:
        """`hidden` has, for each token of another channel, the position of the parser's token that follows it."""
        super().__init__(sll, tokens, budget)
        self._guarded, self._lexemes, self._hidden = sll, lexemes, hidden
        self._tallies: defaultdict[DecisionState, Tally] = defaultdict(Tally)

    @property
    def tallies(self) -> dict[Decision, Tally]:
        return {self._guarded.atn.decisions[state]: tally for state, tally in self._tallies.items()}

    def predict(self, decision: DecisionState, position: int, precedence: int, frame: Frame | None) -> int | None:
        sll, tally = self._guarded, self._tallies[decision]
        before, state, ahead = self._walk(sll, sll.start(decision, precedence, EMPTY, self.budget), position)
        tokens = self._looked(tally, position, ahead)
        tally.uses += 1
        tally.sll_lookahead += tokens
        tally.sll_max_lookahead = max(tally.sll_max_lookahead, tokens)
        if state.alt is None:
            return sll.finished(before, precedence)
        allowed = sll.allowed(state, precedence)
        if not state.is_conflict or len(allowed) == 1:
            return allowed[0] if allowed else None

        tally.fallbacks += 1
        tally.first_fallback = tally.first_fallback or self._span(position, ahead)
        before, state, ahead = self._exactly(decision, position, precedence, frame)
        tokens = self._looked(tally, position, ahead)
        tally.ll_lookahead += tokens
        tally.ll_max_lookahead = max(tally.ll_max_lookahead, tokens)
        if state.alt is None:
            return before.finished()
        tally.context_sensitivities += [state.alt] != allowed[:1]
        if len(state.alternatives) > 1:
            outside = outside_operands(decision, frame)
            rivals = state if outside is frame else self._exactly(decision, position, precedence, outside)[1]
            ways = tuple(decision.ways[alt] for alt in state.alternatives)
            tally.ties.append(Tie(self._span(position, ahead), ways, by_precedence=len(rivals.alternatives) < 2))
        return state.alt

    def _exactly(
        self, decision: DecisionState, position: int, precedence: int, frame: Frame | None
    ) -> tuple[LookaheadState, LookaheadState, int]:
        """As `_walk` in LL, but it goes on after the winner is known, until it is also known who ties with it."""
        state = self.ll.start(decision, precedence, self.stacks_of(frame), self.budget)
        before, state, ahead = self._walk(self.ll, state, position)
        while ahead < len(self.tokens) and len(state.alternatives) > 1 and not state.is_tie:
            before, state, ahead = state, self.ll.after(state, self.tokens[ahead], self.budget), ahead + 1
            self.budget.spend(1)
        return before, state, ahead

    def _looked(self, tally: Tally, position: int, ahead: int) -> int:
        """How many tokens ANTLR counts from `position` to `ahead`. The farthest look is noted."""
        tokens = ahead - position
        if tokens > 1:
            tokens += bisect_right(self._hidden, ahead - 1) - bisect_right(self._hidden, position)
        if tally.farthest is None or tokens > tally.farthest.tokens:
            tally.farthest = Look(tokens, ahead - position, self._span(position, ahead))
        return tokens

    def _span(self, position: int, ahead: int) -> Span:
        lexemes = self._lexemes
        end = lexemes[min(ahead, len(lexemes)) - 1].span.end if lexemes else 0
        return Span(lexemes[position].start if position < len(lexemes) else end, end)
