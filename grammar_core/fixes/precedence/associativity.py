"""Gives a `%precedence` line an associativity, where its operators are in conflict with each other."""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.first_line import abridged
from grammar_core.base.wording import code
from grammar_core.checks.conflict_groups import ConflictGroup
from grammar_core.fixes.engine.proposal import MENU_WIDTH
from grammar_core.fixes.precedence.declaring import declaration_of
from grammar_core.fixes.precedence.levels import PrecedenceLevels
from grammar_core.fixes.precedence.placements import ASSOCIATIVITIES, ON_ONE_LEVEL
from grammar_core.fixes.precedence.titles import parse_of
from grammar_core.model.grammar import Associativity

_KEYWORD = f"%{Associativity.NONE}"


def regroupings(levels: PrecedenceLevels, group: ConflictGroup) -> Iterator[tuple[str, Edit]]:
    """The title and the edit for each associativity, the usual one first."""
    for level in levels.declared:
        conflicts = (pair for pair in levels.between.get((level, level), ()) if pair.production in group.productions)
        name = levels.cfg.names[level.tokens[0]]
        conflict, line = next(conflicts, None), declaration_of(levels.source, name)
        if conflict is None or line is None:
            continue
        start = line.base + line.node.start
        usual = Associativity.RIGHT if conflict.is_dangling else level.family.bindings[0].associativity
        for associativity in sorted(ASSOCIATIVITIES, key=lambda other: other is not usual):
            head = f"`%{associativity}` for the level of {code(name, 16)}"
            parses = parse_of(levels.conflicts.shapes, conflict, ON_ONE_LEVEL[associativity])
            full, brief = (f"{head}: {parse}" for parse in parses)
            title = full if len(full) <= MENU_WIDTH else abridged(brief, MENU_WIDTH)
            yield title, Edit(start, start + len(_KEYWORD), f"%{associativity}")
