"""What speaks against putting one tier below, beside or above another.

All evidence is a cost, and costs add up. A cost of 1 stands for about one chance in three that authors do it so.
"""

from bisect import bisect, insort
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

from grammar_core.base.lazy import lazy
from grammar_core.fixes.precedence.open_conflicts import OpenConflict
from grammar_core.fixes.precedence.ranks import BINDINGS, Binding, Family, Rank
from grammar_core.fixes.precedence.shapes import Form
from grammar_core.fixes.precedence.tiers import Tier, Tiers
from grammar_core.model.grammar import Associativity

_OUT_OF_ORDER = 1.6
_PARTED_FROM_ITS_LIKE = 0.8
_PARTED_FROM_ITS_LINE = 2.0
_AGAINST_THE_ALTERNATIVES = 0.45
_FAR_FROM_NEIGHBOURS = 0.1
_MISSING_TOGETHER = 0.5
"""Comparisons that are all missing from a file with levels are more likely one line than two."""
_LEFT_OPEN = 6.0
_MISFIT = 1.7
_WITHOUT_CONFLICT = 0.02
"""The weight of a level that a tier never meets: it decides only where the line looks best."""
_SCHOOL = {Rank.ASSIGNMENT, Rank.OR, Rank.AND, Rank.EQUALITY, Rank.ORDER, Rank.SUM, Rank.PRODUCT, Rank.POWER}
"""Ranks that hardly any language confuses."""
_OFTEN_SHARED = (
    {Rank.EQUALITY, Rank.ORDER},
    {Rank.ASSIGNMENT, Rank.CONDITIONAL},
    {Rank.EQUIVALENCE, Rank.IMPLICATION},
    {Rank.UNARY, Rank.INCREMENT},
    {Rank.INCREMENT, Rank.POSTFIX},
    {Rank.WORD_OR, Rank.WORD_AND},
)
_BITS = {Rank.TIGHT_BIT_OR: Rank.BIT_OR, Rank.TIGHT_BIT_XOR: Rank.BIT_XOR, Rank.TIGHT_BIT_AND: Rank.BIT_AND}
"""The bit operators are all below the comparisons, as in C, or all above them, as in Python."""
_COMPARISONS = (Rank.EQUALITY, Rank.ORDER)
_PREFIXES = (Family.SIGN, Family.UNARY, Family.NOT)
_NAMED_FOR_IT = 1.5
"""An unused level with a name such as `NOT` or `UMINUS` was declared for a prefix operator."""
_OPERATORS = (Form.INFIX, Form.PREFIX, Form.CAST)


class Costs(NamedTuple):
    """The cost of putting a tier below, beside or above one other tier."""

    below: float
    beside: float
    above: float


_INCONSISTENT = Costs(_OUT_OF_ORDER, _OUT_OF_ORDER, _OUT_OF_ORDER)
"""The cost of ranking two like operators by the conventions of different languages."""


class PlacementEvidence:
    def __init__(self, tiers: Tiers) -> None:
        self.tiers, self.cfg, self.shapes = tiers, tiers.cfg, tiers.conflicts.shapes
        self._shift_wishes = {pair: fmean(map(self._shift_wish, each)) for pair, each in tiers.between.items()}
        self._habits: dict[tuple[Tier, Tier], Costs] = {}

    def meet(self, one: Tier, other: Tier) -> bool:
        return (one, other) in self.tiers.between or (other, one) in self.tiers.between

    @lazy
    def declared_bindings(self) -> dict[Tier, Binding]:
        """For each declared level, the meaning that best fits its place among the others."""
        # The cheapest rising sequence of meanings, in which a level that fits nowhere is given none.
        unknown = BINDINGS[Family.NONE][0]
        rows: dict[Rank, tuple[float, tuple[Binding, ...]]] = {min(Rank): (0, ())}
        for tier in self.tiers.declared:
            doubt = _MISFIT * (3 if BINDINGS[tier.family][0].rank in _SCHOOL else 1)
            longer = [(rank, cost + doubt, (*row, unknown)) for rank, (cost, row) in rows.items()]
            longer += [
                (max(rank, binding.loosest), cost + binding.rarity, (*row, binding))
                for binding in BINDINGS[tier.family]
                for rank, (cost, row) in rows.items()
                if binding.tightest >= rank
            ]
            rows = {rank: (cost, row) for rank, cost, row in sorted(longer, key=lambda each: -each[1])}
        _, best = min(rows.values(), key=lambda each: each[0])
        return dict(zip(self.tiers.declared, best, strict=True))

    @lazy
    def is_unconventional(self) -> bool:
        """Whether the declared levels defy the usual order, which then says little about the missing ones."""
        known = (tier for tier in self.tiers.declared if BINDINGS[tier.family][0].rank)
        return any(self.declared_bindings[tier].rank is None for tier in known)

    def costs(self, tier: Tier, binding: Binding, other: Tier, its: Binding, kind: Associativity) -> Costs:
        """`kind` is the associativity of the level that `other` is on."""
        if (tier, other) not in self._habits:
            self._habits[tier, other] = self._by_habit(tier, other)
        habit, usual = self._habits[tier, other], _by_rank(binding, its)
        if not other.declared and binding.rank and binding.rank is its.rank:
            usual = Costs(_PARTED_FROM_ITS_LINE, 0, _PARTED_FROM_ITS_LINE)
        elif not other.declared and self.tiers.declared and {binding.rank, its.rank} == {*_COMPARISONS}:
            usual = Costs(usual.below + _MISSING_TOGETHER, 0, usual.above + _MISSING_TOGETHER)
        elif tier.family is other.family and its.rank and binding.rank is not its.rank:
            usual = _INCONSISTENT
        if not self.meet(tier, other):
            weight = 1 if binding.rank and binding.rank is its.rank else _WITHOUT_CONFLICT
            return Costs(
                habit.below + usual.below * weight, habit.beside + usual.beside, habit.above + usual.above * weight
            )
        reducing, shifted = self._shift_wishes.get((tier, other), 0), self._shift_wishes.get((other, tier), 0)
        return Costs(
            habit.below + usual.below + shifted,
            habit.beside + usual.beside + _on_one_level(kind, reducing + shifted),
            habit.above + usual.above + reducing,
        )

    def of_associativity(self, tier: Tier, binding: Binding, kind: Associativity, is_new: bool) -> float:
        """On a level that is already there, the author's own associativity is as good as the usual one."""
        if (tier, tier) not in self.tiers.between:
            return 0
        cost = _on_one_level(kind, self._shift_wishes[tier, tier])
        if not is_new:
            return cost
        if binding.rank in _COMPARISONS:
            usual = self._associativity_of_comparisons
            return cost + (0 if kind is usual else 2.2 if kind is Associativity.RIGHT else 0.7)
        if kind is binding.associativity:
            return cost
        is_settled = binding.rank in _SCHOOL and binding.associativity is Associativity.LEFT
        return cost + (0.9 if not is_settled else 1.5) + (1.4 if kind is Associativity.NONASSOC else 0)

    def of_leaving_line(self, tier: Tier, placed: list[Tier], level: list[Tier]) -> float:
        """The cost of putting a tier on `level`, apart from the tokens that it is declared with."""
        mates = [each for each in placed if tier.line is not None and each.line == tier.line]
        return _PARTED_FROM_ITS_LINE if mates and not any(each in level for each in mates) else 0

    @lazy
    def _associativity_of_comparisons(self) -> Associativity:
        declared = (tier.declared for tier, binding in self.declared_bindings.items() if binding.rank in _COMPARISONS)
        usual = (Associativity.LEFT, Associativity.NONASSOC)
        kinds = (each.associativity for each in declared if each and each.associativity in usual)
        return next(kinds, Associativity.LEFT)

    def _shift_wish(self, conflict: OpenConflict) -> float:
        """Where the two sides are not both operators, shifting is what the parser does now, and what authors want."""
        if conflict.is_dangling:
            return 2.5
        form = self.shapes.of(conflict.production).form
        if form is Form.CLOSED:
            return 1.2
        is_operator = (
            conflict.family is not Family.NONE or self.tiers.of_token(conflict.token).family is Family.JUXTAPOSITION
        )
        return 0 if is_operator else 0.8

    def _by_habit(self, tier: Tier, other: Tier) -> Costs:
        """The costs that follow from how this file orders and marks its other alternatives."""
        lean = self._lean(tier, other) if self.meet(tier, other) else 0
        beside = abs(lean) / 2 - self._attraction(tier, other) if other.declared else abs(lean) / 2
        if other.declared and (tier.line is not None or any(token in self.tiers.imaginary for token in tier.tokens)):
            beside += 1
        return Costs(max(lean, 0), beside, max(-lean, 0))

    def _attraction(self, tier: Tier, level: Tier) -> float:
        """Why productions would take their precedence from a declared level."""
        tiers, cfg, shapes = self.tiers, self.cfg, self.shapes
        if any(token in tiers.conflicts.lookaheads or token in tiers.imaginary for token in tier.tokens):
            return 0
        operators = {each for production in tier.marked for each in shapes.of(production).operators}
        if operators & {*level.tokens}:
            return 2.5 if shapes.of(tier.marked[0]).form is Form.INFIX else 0.6
        if any(map(cfg.token_precedence, operators)) and shapes.of(tier.marked[0]).form is Form.INFIX:
            return 0  # its operators are declared on another level, so nothing draws it to this one
        attraction = 0.0
        if spare := [token for token in level.tokens if token in tiers.unused]:
            attraction = 3.5 if len(spare) == len(level.tokens) else 0.6
            if tier.family in _PREFIXES and all(tiers.family_by_name(token) in _PREFIXES for token in level.tokens):
                attraction += _NAMED_FOR_IT
        marked = [production for production in level.productions if production in cfg.marked]
        for production in tier.productions[:20]:
            for other in marked:
                if shapes.of(other).form is shapes.of(production).form:
                    is_kin = (
                        cfg.heads[other] == cfg.heads[production] or cfg.bodies[other][1:] == cfg.bodies[production][1:]
                    )
                    is_next = abs(other - production) == 1
                    attraction = max(attraction, 1.8 if is_kin and is_next else 1.3 if is_kin else 0.7)
        return attraction

    def _lean(self, tier: Tier, other: Tier) -> float:
        """Above 0 if the order of the alternatives says that `tier` is the tighter, below 0 if the looser."""
        mine, theirs = self._places(tier), self._places(other)
        for head in sorted(mine.keys() & theirs.keys()):
            if self._is_set_apart(head, mine[head]):
                return 0
            direction = self._directions.get(head, 0.1)
            lean = _AGAINST_THE_ALTERNATIVES * (direction if mine[head] > theirs[head] else -direction)
            return lean + self._lean_to_neighbours(head, mine[head], other)
        return 0

    def _is_set_apart(self, head: int, place: int) -> bool:
        """Whether it is a prefix operator before or after all the infix ones, as authors list them in any order."""
        row = self._declared_places.get(head)
        return bool(row and self.shapes.of(place).form is not Form.INFIX and not row[0][0] < place < row[-1][0])

    def _lean_to_neighbours(self, head: int, place: int, other: Tier) -> float:
        """In whatever order a rule lists its operators, it tends to keep near levels together."""
        row = self._declared_places.get(head, [])
        at = bisect(row, (place, 0))
        levels = [level for _, level in row[max(at - 1, 0) : at + 1]]
        if not levels or not other.declared or min(levels) <= other.declared.level <= max(levels):
            return 0
        return _FAR_FROM_NEIGHBOURS if other.declared.level < min(levels) else -_FAR_FROM_NEIGHBOURS

    @lazy
    def _declared_places(self) -> dict[int, list[tuple[int, int]]]:
        """For each rule, its infix alternatives that have a level, each with that level."""
        found: dict[int, list[tuple[int, int]]] = {}
        for tier in self.tiers.declared:
            for production in tier.productions:
                if tier.declared and self.shapes.of(production).form is Form.INFIX:
                    insort(found.setdefault(self.cfg.heads[production], []), (production, tier.declared.level))
        return found

    def _places(self, tier: Tier) -> dict[int, int]:
        """In each rule, its middle alternative; its infix ones count first."""
        found: dict[int, list[int]] = {}
        for production in tier.productions:
            if self.shapes.of(production).form in _OPERATORS:
                found.setdefault(self.cfg.heads[production], []).append(production)
        infix = {
            head: [each for each in row if self.shapes.of(each).form is Form.INFIX] or row
            for head, row in found.items()
        }
        return {head: sorted(row)[len(row) // 2] for head, row in infix.items()}

    @lazy
    def _directions(self) -> dict[int, float]:
        """For each rule with declared levels: 1 if it lists them loosest first, -1 if tightest first, 0 if neither."""
        rows: dict[int, list[int]] = {}
        for tier in self.tiers.declared:
            for head, place in self._places(tier).items():
                rows.setdefault(head, []).append(place)
        taus = {
            head: fmean(1 if one < other else -1 for one, other in combinations(row, 2)) * min(len(row) / 4, 1)
            for head, row in rows.items()
            if len(row) > 1
        }
        return {head: tau**3 for head, tau in taus.items()}


def _by_rank(mine: Binding, theirs: Binding) -> Costs:
    ranks = {mine.rank, theirs.rank}
    if ranks & _BITS.keys() and ranks & {*_BITS.values()}:
        return _INCONSISTENT
    if mine.rank and mine.rank is theirs.rank:
        return Costs(_PARTED_FROM_ITS_LIKE, 0, _PARTED_FROM_ITS_LIKE)
    beside = 0.5 if ranks in _OFTEN_SHARED else 3.2 if ranks <= _SCHOOL else 0.5 if None in ranks else 1.5
    reversal = max(beside, _OUT_OF_ORDER)
    if mine.tightest <= theirs.loosest:
        return Costs(0, beside, reversal)
    if mine.loosest >= theirs.tightest:
        return Costs(reversal, beside, 0)
    return Costs(0, beside, 0)


def _on_one_level(kind: Associativity, shift_wish: float) -> float:
    if kind is Associativity.NONE:
        return _LEFT_OPEN
    return 0 if kind is Associativity.RIGHT else shift_wish * (2 if kind is Associativity.NONASSOC else 1)
