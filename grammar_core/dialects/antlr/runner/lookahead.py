"""The lookahead DFAs of a parser's decisions, which grow on demand. As in ANTLR, an `alt` is a target's index."""

from collections import Counter
from collections.abc import Hashable
from itertools import chain

from grammar_core.base.budget import LimitExceeded, checkpoint
from grammar_core.dialects.antlr.lexer import EOF
from grammar_core.dialects.antlr.runner.atn import AtnState, DecisionState, StopState
from grammar_core.dialects.antlr.runner.closure import OUTSIDE, UNFILTERED, ConfigClosure, Configs, moved, stopped
from grammar_core.dialects.antlr.runner.stacks import Stacks


class LookaheadBudget:
    """The work that is left to one run, in configurations and in tokens of lookahead."""

    def __init__(self, most: int) -> None:
        self.most = self.left = most

    def spend(self, work: int) -> None:
        checkpoint()
        self.left -= work
        if self.left < 0:
            raise LimitExceeded(f"Looking ahead in this input takes more than {self.most:,} steps", "parse_steps")


class LookaheadState:
    __slots__ = ("_is_tie", "alt", "alternatives", "edges", "is_conflict", "is_final")

    def __init__(self, alternatives: dict[int, Configs], alt: int | None = None, is_conflict: bool = False) -> None:
        self.alternatives = alternatives
        """The configurations of each target of the decision that is still viable."""
        self.alt, self.is_conflict = alt, is_conflict
        """In a conflict, no further token could leave just one alternative."""
        self.is_final = alt is not None or not alternatives
        self.edges: dict[str, LookaheadState] = {}
        self._is_tie: bool | None = None

    def finished(self) -> int | None:
        """The first alternative that has got to the end of the deciding rule. It is taken if none can read on."""
        for alt, configs in self.alternatives.items():
            if any(marks & OUTSIDE or isinstance(state, StopState) for state, (_, marks) in configs.items()):
                return alt
        return None

    def rivals(self) -> set[tuple[int, ...]]:
        """The sets of alternatives that are in one state with the same stacks, and so have the same future."""
        return {tuple(alts) for alts in sharing_of(self.alternatives).values()}

    @property
    def is_tie(self) -> bool:
        """Whether all its alternatives have the same configurations, so that no token can ever tell them apart."""
        if self._is_tie is None:
            self._is_tie = len(self.alternatives) > 1 and len(self.rivals()) == 1
        return self._is_tie


class LookaheadDfa:
    def __init__(self, closure: ConfigClosure) -> None:
        self.closure, self.is_exact = closure, closure.is_exact
        self.starts: dict[tuple[DecisionState, int, Stacks], LookaheadState] = {}
        self._states: dict[Hashable, LookaheadState] = {}

    def start(
        self, decision: DecisionState, precedence: int, stacks: Stacks, budget: LookaheadBudget
    ) -> LookaheadState:
        if known := self.starts.get((decision, precedence, stacks)):
            return known
        filtered = decision.rule if decision is decision.rule.loop and not self.is_exact else None
        alternatives = {
            alt: self.closure.of([(target, stacks, 0)], precedence, filtered=filtered)
            for alt, target in enumerate(decision.targets)
        }
        budget.spend(sum(map(len, alternatives.values())))
        if filtered:
            alternatives[1] = without_operators_of(alternatives[0], alternatives[1])
        state = self.starts[decision, precedence, stacks] = LookaheadState(alternatives)
        return state

    def after(self, state: LookaheadState, token: str, budget: LookaheadBudget) -> LookaheadState:
        if known := state.edges.get(token):
            return known
        reached = self._reached(state.alternatives, token)
        budget.spend(sum(map(len, [*state.alternatives.values(), *reached.values()])))
        key = tuple((alt, frozenset(configs.items())) for alt, configs in reached.items())
        state.edges[token] = self._states.get(key) or self._states.setdefault(key, self._judged(reached))
        return state.edges[token]

    def _reached(self, alternatives: dict[int, Configs], token: str) -> dict[int, Configs]:
        """The last viable alternative is left with no configurations, as nothing will ask for them."""
        at_end = token == EOF
        seeds = {alt: found for alt, configs in alternatives.items() if (found := moved(configs, token))}
        ended = {}
        if self.is_exact or at_end:
            ended = {alt: done for alt, configs in alternatives.items() if (done := stopped(configs))}
        if len(seeds) == 1 and not ended and not at_end:
            return {alt: {} for alt in seeds}
        reached = {alt: self.closure.of(found, at_end=at_end) for alt, found in seeds.items()}
        if self.is_exact and any(map(stopped, reached.values())):  # the longer parse wins
            ended = {}
        joined = {alt: ended.get(alt, {}) | reached.get(alt, {}) for alt in alternatives}
        return {alt: configs for alt, configs in joined.items() if configs}

    def _judged(self, alternatives: dict[int, Configs]) -> LookaheadState:
        first = next(iter(alternatives), None)
        if len(alternatives) < 2:
            return LookaheadState(alternatives, first)
        sharing = sharing_of(alternatives)
        if self.is_exact:
            is_conflict = all(alts[0] == first for alts in sharing.values())
        else:
            is_conflict = all(isinstance(state, StopState) for state, _ in sharing) or (
                any(len(alts) > 1 for alts in sharing.values()) and not _has_unshared_state(alternatives)
            )
        return LookaheadState(alternatives, first if is_conflict else None, is_conflict)


def sharing_of(alternatives: dict[int, Configs]) -> dict[tuple[AtnState, Stacks], list[int]]:
    sharing: dict[tuple[AtnState, Stacks], list[int]] = {}
    for alt, configs in alternatives.items():
        for state, (stacks, _) in configs.items():
            sharing.setdefault((state, stacks), []).append(alt)
    return sharing


def _has_unshared_state(alternatives: dict[int, Configs]) -> bool:
    return 1 in Counter(chain.from_iterable(alternatives.values())).values()


def without_operators_of(going_on: Configs, leaving: Configs) -> Configs:
    """ANTLR's precedence filter: an operator that this call may apply is not left to the call around it."""
    return {
        state: (stacks, marks & OUTSIDE)
        for state, (stacks, marks) in leaving.items()
        if marks & UNFILTERED or state not in going_on or going_on[state][0] is not stacks
    }
