"""Gathers what lacks a precedence into tiers that will share a level, and those into problems to solve at once."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import reduce
from operator import or_

from grammar_core.analysis.cfg import END
from grammar_core.base.bits import members
from grammar_core.base.lazy import lazy
from grammar_core.base.partition import Partition
from grammar_core.checks.conflict_groups import ConflictGroup
from grammar_core.fixes.precedence.open_conflicts import Bearer, OpenConflict, OpenConflicts
from grammar_core.fixes.precedence.ranks import Family
from grammar_core.fixes.precedence.shapes import Form
from grammar_core.fixes.precedence.spelling import infix_family, prefix_family
from grammar_core.model.grammar import Precedence, symbols_in
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source

_UNKNOWN = (Family.NONE, Family.UNKNOWN_INFIX, Family.UNKNOWN_PREFIX)
_VAGUE = (*_UNKNOWN, Family.KEYWORD, Family.DANGLING, Family.ELSE)
_TOLD_BY_NAME = (Family.UNARY, Family.NOT, Family.CONCATENATION)
"""What the name after a `%prec` says better than the alternative's shape."""
_MOST_UNKNOWN = 12
"""Beyond this many operators of which nothing is known, they are taken to share a level."""


@dataclass(eq=False)
class Tier:
    """A declared level, or tokens and productions that have none and belong on the same one."""

    family: Family
    bearers: list[Bearer] = field(default_factory=list)
    declared: Precedence | None = None
    line: int | None = None
    """The declaration that lists its tokens, if that lists little else."""
    productions: list[int] = field(default_factory=list)
    """The productions that take their precedence from this tier."""

    @property
    def tokens(self) -> list[int]:
        return [bearer.number for bearer in self.bearers if not bearer.is_production]

    @property
    def marked(self) -> list[int]:
        return [bearer.number for bearer in self.bearers if bearer.is_production]


class Tiers:
    def __init__(self, conflicts: OpenConflicts, source: Source) -> None:
        self.conflicts, self.cfg, self.source = conflicts, conflicts.cfg, source
        self.of: dict[Bearer, Tier] = {}
        self.declared = self._declared()
        """Loosest first."""
        self._gather()
        self.between: dict[tuple[Tier, Tier], list[OpenConflict]] = {}
        """The conflicts of the productions of one tier with the tokens of another."""
        for conflict in conflicts.all:
            reduced, shifted = conflicts.sides(conflict)
            self.between.setdefault((self.of[reduced], self.of[shifted]), []).append(conflict)

    def of_token(self, token: int) -> Tier:
        return self.of[Bearer(token)]

    def problems(self, groups: list[ConflictGroup]) -> dict[str, tuple[Tier, ...]]:
        """For each group, all that must be placed together to settle it."""
        new = [tier for tier in dict.fromkeys(self.of.values()) if not tier.declared]
        partition = Partition()
        for tier in new:
            partition.join(tier, tier if tier.line is None else tier.line)
        for pair in self.between:
            if not pair[0].declared and not pair[1].declared:
                partition.join(*pair)
        for group in groups:
            partition.join(group.name, *self._lacking_in(group))
        together: dict[Hashable, list[Tier]] = {}
        for tier in new:
            together.setdefault(partition.find(tier), []).append(tier)
        return {group.name: tuple(together.get(partition.find(group.name), ())) for group in groups}

    def _lacking_in(self, group: ConflictGroup) -> set[Tier]:
        bearers = self.conflicts.bearers
        shares = [share for share in group.shares if not isinstance(share.rival, int) and share.production in bearers]
        tokens = members(reduce(or_, (share.blame.tokens for share in shares), 0))
        sides = [*(bearers[share.production] for share in shares), *map(Bearer, tokens)]
        return {self.of[side] for side in sides if side in self.of and not self.of[side].declared}

    @lazy
    def unused(self) -> list[int]:
        """The tokens that no rule has, not even after `%prec`."""
        return [token for token in self.imaginary if token not in self._named]

    @lazy
    def imaginary(self) -> list[int]:
        """The tokens that are there only to name a level."""
        used = self.first_uses
        error = self.cfg.numbers.get(self.cfg.grammar.error_token or "")
        return [token for token in self.cfg.tokens if token not in used and token not in (END, error)]

    @lazy
    def first_uses(self) -> dict[int, int]:
        """The place of each symbol, in the order in which the rules first have them."""
        used = dict.fromkeys(symbol for body in self.cfg.bodies for symbol in body)
        return {symbol: place for place, symbol in enumerate(used)}

    @lazy
    def spellings(self) -> set[str]:
        """The symbols of the rules, as they are written there."""
        return {name for rule in self.cfg.grammar.rules for _, name in symbols_in(rule.alternatives)}

    @lazy
    def _named(self) -> set[int | None]:
        return {self.cfg.numbers.get(name) for name in self.cfg.marked.values()}

    def _declared(self) -> list[Tier]:
        cfg, levels = self.cfg, dict[int, Tier]()
        for number, token in cfg.tokens.items():
            if token.precedence:
                tier = levels.setdefault(token.precedence.level, Tier(Family.NONE, declared=token.precedence))
                tier.bearers.append(Bearer(number))
                self.of[Bearer(number)] = tier
        for production in cfg.productions if levels else ():
            own = cfg.precedence_token(production)
            if own is not None and Bearer(own) in self.of:
                self.of[Bearer(own)].productions.append(production)
        for tier in levels.values():
            tier.family = self._family_of_level(tier)
        return [levels[level] for level in sorted(levels)]

    def _family_of_level(self, tier: Tier) -> Family:
        """The family of most of a level's infix operators or, if it has none, of its other operators."""
        shapes = self.conflicts.shapes
        forms = [shapes.of(production) for production in tier.productions]
        named = [self.family_by_name(token) for token in tier.tokens if token in self.imaginary]
        opinions = (
            [shape.family for shape in forms if shape.form is Form.INFIX],
            [family for family in named if family is Family.NOT],
            [shape.family for shape in forms if shape.form in (Form.PREFIX, Form.CAST, Form.JUXTAPOSITION)],
            [shapes.followers.get(token, Family.NONE) for token in tier.tokens],
            named,
            [shape.family for shape in forms],
        )
        telling = ([each for each in families if each not in _UNKNOWN] for families in opinions)
        families = next(telling) or opinions[0] or next(filter(None, telling), [Family.NONE])
        return max(families, key=families.count)

    def family_by_name(self, number: int) -> Family:
        """The family that the name suggests, for a token such as `UMINUS` that stands in no rule."""
        token = self.cfg.tokens[number]
        if prefix_family(token) in (Family.UNARY, Family.NOT):
            return prefix_family(token)
        return infix_family(token)

    def _gather(self) -> None:
        conflicts = self.conflicts
        governed: dict[Bearer, list[int]] = {Bearer(conflict.token): [] for conflict in conflicts.all}
        for production, bearer in conflicts.bearers.items():
            governed.setdefault(bearer, []).append(production)
        families = {each: self._family(each, governed[each]) for each in governed if each not in self.of}
        lines = self._own_lines({bearer.number for bearer in families if not bearer.is_production})
        are_few = sum(family is Family.UNKNOWN_INFIX for family in families.values()) <= _MOST_UNKNOWN
        tiers: dict[object, Tier] = {}
        for bearer in sorted(families, key=lambda each: (governed[each][:1] or [len(self.cfg.heads)], each)):
            family = families[bearer]
            line = None if bearer.is_production else lines.get(bearer.number)
            key: object = (family, bearer.is_production)
            if family is Family.UNKNOWN_INFIX and are_few and line is None:
                key = bearer
            elif family in _VAGUE or family is Family.POSTFIX:
                key = (key, line, self._neighbourhood(bearer, governed[bearer]) if line is None else None)
            tier = self.of[bearer] = tiers.setdefault(key, Tier(family))
            tier.bearers.append(bearer)
            tier.productions += governed[bearer]
            tier.line = line if tier.line is None else tier.line

    def _neighbourhood(self, bearer: Bearer, productions: list[int]) -> object:
        """Where nothing else says that two bearers belong together, being in conflict in the same rule does."""
        if productions:
            return self.cfg.heads[productions[0]]
        return self._first_rival[bearer.number]

    @lazy
    def _first_rival(self) -> dict[int, int]:
        return {conflict.token: conflict.production for conflict in reversed(self.conflicts.all)}

    def _family(self, bearer: Bearer, productions: list[int]) -> Family:
        conflicts = self.conflicts
        families = [conflicts.family(production) for production in productions]
        if not bearer.is_production:
            families.insert(0, conflicts.lookaheads.get(bearer.number, Family.NONE))
            if bearer.number in self.imaginary:
                named = self.family_by_name(bearer.number)
                families.insert(0 if named in _TOLD_BY_NAME else len(families), named)
            if bearer.number in self._operand_starts:
                families.insert(1, Family.JUXTAPOSITION)
        if Family.NOT in families and not {Family.SIGN, Family.UNARY}.isdisjoint(families):
            # A `not` that lends its precedence to a sign binds as tightly as the sign must.
            families = [Family.UNARY if family is Family.NOT else family for family in families]
        telling = [family for family in families if family not in _UNKNOWN]
        return next(iter(telling or [each for each in families if each is not Family.NONE]), Family.NONE)

    @lazy
    def _operand_starts(self) -> set[int]:
        """The tokens that can begin the second of two operands that stand side by side."""
        conflicts = self.conflicts
        sides = (each for each in conflicts.all if conflicts.shapes.of(each.production).form is Form.JUXTAPOSITION)
        return {each.token for each in sides if not each.items.dot}

    def _own_lines(self, lacking: set[int]) -> dict[int, int]:
        """In a file that has levels, tokens that are declared together and apart from others tend to share one."""
        cfg, lines = self.cfg, dict[int, int]()
        for index, block in enumerate(self.source.tree.blocks if self.declared else ()):
            if block.node.kind is Kind.DECLARATION:
                numbers = {cfg.numbers.get(symbol.name, cfg.accept) for symbol in block.node.all(Kind.SYMBOL)}
                is_plain = all(number < cfg.accept and not cfg.token_precedence(number) for number in numbers)
                if is_plain and 2 * len(numbers & lacking) > len(numbers - {*self.unused}) and len(numbers) > 1:
                    lines.update(dict.fromkeys(numbers & lacking, index))
        return lines
