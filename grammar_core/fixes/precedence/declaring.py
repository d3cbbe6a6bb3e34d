"""Turns a placement into what an author would write: new lines, tokens added to old lines, and `%prec` marks."""

from itertools import count
from math import inf
from typing import NamedTuple

from grammar_core.base.edits import Edit
from grammar_core.editing.parts import Refused
from grammar_core.editing.writer import Level, Writer
from grammar_core.fixes.precedence.placements import PlacedLevel, Placement
from grammar_core.fixes.precedence.ranks import Family
from grammar_core.fixes.precedence.shapes import Form
from grammar_core.fixes.precedence.tiers import Tier, Tiers
from grammar_core.model.grammar import Associativity
from grammar_core.model.sites import Declared, Declares, InRule
from grammar_core.syntax.nodes import TERMS, Kind
from grammar_core.syntax.source import Source


class NewLevel(NamedTuple):
    level: Level
    looser: Tier | None
    tighter: Tier | None
    """The declared levels that it comes between."""
    weight: int
    """How many infix operators it ranks."""


class NewDeclarations:
    def __init__(self, tiers: Tiers, placement: Placement) -> None:
        self.tiers, self.cfg = tiers, tiers.cfg
        self.levels: list[NewLevel] = []
        """Loosest first."""
        self.additions: dict[Tier, list[str]] = {}
        """The tokens that join each declared level."""
        self.marks: dict[int, str] = {}
        """The `%prec` that each production gets."""
        declared = [None, *tiers.declared, None]
        passed = 0
        for placed in placement.levels:
            names = self._names(placed)
            if placed.tiers[0].declared:
                passed += 1
                if names:
                    self.additions[placed.tiers[0]] = names
            else:
                level = Level(self._associativity(placed), tuple(names))
                productions = (production for tier in placed.tiers for production in tier.productions)
                weight = sum(tiers.conflicts.shapes.of(each).form is Form.INFIX for each in productions)
                self.levels.append(NewLevel(level, declared[passed], declared[passed + 1], weight))

    def edits(self, writer: Writer) -> list[Edit]:
        source, cfg = writer.source, self.cfg
        edits = [_addition(source, cfg.names[tier.tokens[0]], names) for tier, names in self.additions.items()]
        for tighter in dict.fromkeys(each.tighter for each in self.levels):
            levels = [each.level for each in self.levels if each.tighter is tighter]
            edits += writer.declare_precedence(levels, tighter.declared.level if tighter and tighter.declared else None)
        marks = {cfg.site(production): name for production, name in self.marks.items()}
        return edits + [_mark(source, site, f"{writer.precedence_sign} {name}") for site, name in marks.items()]

    def _names(self, placed: PlacedLevel) -> list[str]:
        """The tokens to declare on a level. Its marks are noted on the way."""
        cfg, tiers = self.cfg, self.tiers
        present = [token for tier in placed.tiers for token in tier.tokens]
        spare = [token for token in present if token in tiers.unused]
        new: list[int] = []
        marked: list[int] = []
        for tier in (tier for tier in placed.tiers if not tier.declared):
            if spare and not any(
                token in tiers.conflicts.lookaheads or token in tiers.imaginary for token in tier.tokens
            ):
                marked += tier.productions
                present = [token for token in present if token not in tier.tokens]
            else:
                new += tier.tokens
                marked += [each for each in tier.marked if cfg.precedence_token(each) not in present]
        names = [self.spelling(token) for token in sorted(new, key=lambda token: tiers.first_uses.get(token, inf))]
        invented = ""
        for production in marked:
            name = self._mark_among(present, production) or invented
            if not name:
                name = invented = self._new_mark(production)
                names.append(invented)
            self.marks[production] = name
        return names

    def spelling(self, token: int) -> str:
        """A token's alias, if the rules use that and not its name."""
        name, alias = self.cfg.names[token], self.cfg.tokens[token].alias
        return alias if alias and alias in self.tiers.spellings and name not in self.tiers.spellings else name

    def _mark_among(self, tokens: list[int], production: int) -> str:
        """The token of a level that reads best after this production's `%prec`, if one reads well."""
        tiers, shape = self.tiers, self.tiers.conflicts.shapes.of(production)
        is_declared = bool(tokens and self.cfg.token_precedence(tokens[0]))
        imaginary = [token for token in tokens if token in tiers.imaginary]
        fitting = (
            [token for token in tokens if token in shape.operators],
            [token for token in imaginary if token in tiers.unused],
            imaginary,
            tokens if is_declared or shape.form in (Form.PREFIX, Form.CAST) else [],
        )
        return next((self.spelling(each[0]) for each in fitting if each), "")

    def _new_mark(self, production: int) -> str:
        cfg, tiers = self.cfg, self.tiers
        shape = tiers.conflicts.shapes.of(production)
        taken = {*self.marks.values()}
        if shape.form in (Form.PREFIX, Form.CAST):
            for token in tiers.unused:
                is_free = not cfg.token_precedence(token) and cfg.names[token] not in taken
                if is_free and tiers.family_by_name(token) is Family.UNARY:
                    return cfg.names[token]
        stem = "".join(each for each in cfg.names[cfg.heads[production]] if each.isalnum() or each == "_").upper()
        stem += "_PREC"
        if production in tiers.conflicts.dangling:
            stem = "NO_ELSE" if any(name.strip("\"'").lower().endswith("else") for name in cfg.names) else stem
        elif shape.form is Form.CAST:
            stem = "CAST_PREC"
        elif shape.form is Form.PREFIX:
            stem = "UMINUS" if shape.family is Family.SIGN else "UNARY"
        names = (stem + str(number or "") for number in count())
        return next(name for name in names if name not in cfg.numbers and name not in taken)

    def _associativity(self, placed: PlacedLevel) -> Associativity:
        """Where it decides nothing: `%precedence`, unless the file has levels and does without that word."""
        if any((one, other) in self.tiers.between for one in placed.tiers for other in placed.tiers):
            return placed.associativity
        kinds = {tier.declared.associativity for tier in self.tiers.declared if tier.declared}
        return placed.associativity if kinds and Associativity.NONE not in kinds else Associativity.NONE


def _addition(source: Source, member: str, names: list[str]) -> Edit:
    """At the end of the line of `member`; or before its `<type>`, which the new tokens are not to get."""
    site = source.declared.get(Declared(Declares.PRECEDENCE, member))
    if site is None:
        raise Refused("the level is not declared in this file")
    base, line = source.tree.starts[site[0]], source.tree.blocks[site[0]].node
    tags = line.all(Kind.TAG)
    if tags and any(source.types.get(source.grammar.aliases.get(name, name)) != tags[-1].name for name in names):
        return Edit(base + tags[0].start, base + tags[0].start, " ".join(names) + " ")
    end = base + line.all(Kind.SYMBOL, Kind.NUMBER)[-1].end
    return Edit(end, end, " " + " ".join(names))


def _mark(source: Source, site: InRule, mark: str) -> Edit:
    placed = source.node(site)
    assert placed
    written = placed.node.all(*TERMS, Kind.EMPTY)
    at = placed.base + (written[-1].end if written else placed.node.start)
    is_before_action = not written and placed.node.children
    return Edit(at, at, f"{mark} " if is_before_action else f" {mark}")
