"""Finds the likeliest orders of levels: a beam search that puts one tier after another among those declared."""

from collections.abc import Iterator
from enum import Enum, auto
from heapq import nsmallest
from itertools import accumulate
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.fixes.precedence.evidence import Costs, PlacementEvidence
from grammar_core.fixes.precedence.ranks import BINDINGS, Binding
from grammar_core.fixes.precedence.tiers import Tier
from grammar_core.model.grammar import Associativity

_WIDTH = 24
_MOST_STEPS = 60_000
"""The beam narrows so that about this many pairs of tiers are weighed at most."""
KINDS = (Associativity.LEFT, Associativity.RIGHT, Associativity.NONASSOC)


class Resolution(Enum):
    SHIFT = auto()
    REDUCE = auto()
    NEITHER = auto()
    """The input is an error."""
    OPEN = auto()


ON_ONE_LEVEL = {
    Associativity.LEFT: Resolution.REDUCE,
    Associativity.RIGHT: Resolution.SHIFT,
    Associativity.NONASSOC: Resolution.NEITHER,
    Associativity.NONE: Resolution.OPEN,
}


class PlacedLevel(NamedTuple):
    """One level of a placement. If it is a declared one, that is its first tier."""

    associativity: Associativity
    tiers: tuple[Tier, ...]
    bindings: tuple[Binding, ...]
    """What each tier is taken to mean."""


class Placement(NamedTuple):
    cost: float
    levels: tuple[PlacedLevel, ...]
    """Loosest first."""

    def winners(self, pairs: list[tuple[Tier, Tier]]) -> tuple[Resolution | None, ...]:
        """For the productions of each first tier against the tokens of the second; None if one is not placed yet."""
        heights = {tier: height for height, level in enumerate(self.levels) for tier in level.tiers}

        def winner(reduced: int | None, shifted: int | None) -> Resolution | None:
            if reduced is None or shifted is None:
                return None
            if reduced == shifted:
                return ON_ONE_LEVEL[self.levels[reduced].associativity]
            return Resolution.REDUCE if reduced > shifted else Resolution.SHIFT

        return tuple(winner(heights.get(one), heights.get(other)) for one, other in pairs)


def pairs_of(evidence: PlacementEvidence, problem: tuple[Tier, ...]) -> list[tuple[Tier, Tier]]:
    """The pairs of tiers whose conflicts are settled once those of `problem` have their places."""
    touched = (pair for pair in evidence.tiers.between if pair[0] in problem or pair[1] in problem)
    return [pair for pair in touched if all(tier.declared or tier in problem for tier in pair)]


def placements(evidence: PlacementEvidence, problem: tuple[Tier, ...]) -> list[Placement]:
    """The likeliest first. No two give the same parser."""
    declared = evidence.declared_bindings.items()
    start = tuple(
        PlacedLevel(tier.declared.associativity, (tier,), (binding,)) for tier, binding in declared if tier.declared
    )
    beam, pairs = [Placement(0, start)], pairs_of(evidence, problem)
    width = max(2, min(_WIDTH, _MOST_STEPS // (3 * len(problem) * (len(problem) + len(start)))))
    for tier in sorted(problem, key=lambda tier: _turn(evidence, tier)):
        checkpoint()
        grown = (each for placement in beam for each in _with(evidence, placement, tier))
        best = nsmallest(4 * width, grown, key=lambda each: each.cost)
        beam = _distinct(best, pairs)[:width]
    return _distinct(beam, pairs, likes=1)


def _turn(evidence: PlacementEvidence, tier: Tier) -> tuple[bool, bool, int]:
    """Infix operators choose a level's associativity, and those that are known best make the frame for the rest."""
    bindings = BINDINGS[tier.family]
    return not evidence.meet(tier, tier), bindings[0].rank is None, len(bindings)


def _distinct(found: list[Placement], pairs: list[tuple[Tier, Tier]], likes: int = 3) -> list[Placement]:
    """Placements that agree so far may differ once more tiers are placed, so a few `likes` are kept."""
    counts: dict[object, int] = {}
    kept = []
    for placement in found:
        winners = placement.winners(pairs)
        counts[winners] = counts.get(winners, 0) + 1
        if counts[winners] <= likes:
            kept.append(placement)
    return kept


def _with(evidence: PlacementEvidence, placement: Placement, tier: Tier) -> Iterator[Placement]:
    levels = placement.levels
    placed = [each for level in levels for each in level.tiers if not each.declared]
    alone = evidence.of_leaving_line(tier, placed, [])
    for binding in BINDINGS[tier.family]:
        costs = [_against(evidence, tier, binding, level) for level in levels]
        over = [0, *accumulate(each.above for each in costs)]
        under = [*reversed([0, *accumulate(each.below for each in reversed(costs))])]
        base = placement.cost + binding.rarity
        for kind in KINDS if evidence.meet(tier, tier) else (binding.associativity,):
            own = base + alone + evidence.of_associativity(tier, binding, kind, is_new=True)
            new = PlacedLevel(kind, (tier,), (binding,))
            for height in range(len(levels), -1, -1):
                yield Placement(own + over[height] + under[height], (*levels[:height], new, *levels[height:]))
        for height, level in enumerate(levels):
            own = base + evidence.of_leaving_line(tier, placed, [*level.tiers])
            own += evidence.of_associativity(tier, binding, level.associativity, is_new=False)
            joined = PlacedLevel(level.associativity, (*level.tiers, tier), (*level.bindings, binding))
            cost = own + over[height] + costs[height].beside + under[height + 1]
            yield Placement(cost, (*levels[:height], joined, *levels[height + 1 :]))


def _against(evidence: PlacementEvidence, tier: Tier, binding: Binding, level: PlacedLevel) -> Costs:
    """A level counts once, however many tiers it has."""
    members = zip(level.tiers, level.bindings, strict=True)
    costs = [evidence.costs(tier, binding, other, its, level.associativity) for other, its in members]
    if len(costs) == 1:
        return costs[0]
    below, beside, above = zip(*costs, strict=True)
    return Costs(max(below), sum(beside) / len(beside), max(above))
