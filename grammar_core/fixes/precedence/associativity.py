"""For operators that meet on a `%precedence` line, which ranks them and does not say how they group."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.base.edits import Edit
from grammar_core.base.first_line import abridged
from grammar_core.base.wording import code
from grammar_core.checks.conflict_groups import ConflictGroup
from grammar_core.fixes.engine.proposal import MENU_WIDTH
from grammar_core.fixes.precedence.placements import KINDS, ON_ONE_LEVEL
from grammar_core.fixes.precedence.ranks import BINDINGS
from grammar_core.fixes.precedence.tiers import Tiers
from grammar_core.fixes.precedence.titles import parse_of
from grammar_core.model.grammar import Associativity
from grammar_core.model.sites import Declared, Declares

_KEYWORD = f"%{Associativity.NONE}"


class Regrouping(NamedTuple):
    title: str
    edit: Edit


def regroupings(tiers: Tiers, group: ConflictGroup) -> Iterator[Regrouping]:
    """The usual associativity first."""
    for level in tiers.declared:
        conflicts = [each for each in tiers.between.get((level, level), ()) if each.production in group.productions]
        name = tiers.cfg.names[level.tokens[0]]
        site = tiers.source.declared.get(Declared(Declares.PRECEDENCE, name))
        if not conflicts or site is None:
            continue
        start = tiers.source.tree.starts[site[0]] + tiers.source.tree.blocks[site[0]].node.start
        usual = Associativity.RIGHT if conflicts[0].is_dangling else BINDINGS[level.family][0].associativity
        for kind in sorted(KINDS, key=lambda each: each is not usual):
            head = f"`%{kind}` for the level of {code(name, 16)}"
            full, brief = (
                f"{head}: {parse}" for parse in parse_of(tiers.conflicts.shapes, conflicts[0], ON_ONE_LEVEL[kind])
            )
            title = full if len(full) <= MENU_WIDTH else abridged(brief, MENU_WIDTH)
            yield Regrouping(title, Edit(start, start + len(_KEYWORD), f"%{kind}"))
