"""A mid-rule action that the parser never has to guess at changes none of its other moves.

The state before such an action and the state after it have no symbol in common. Without the action they are one state,
with the actions of both, and the rest of the automaton is as it was.
"""

from grammar_core.analysis.lr.table import Table
from grammar_core.analysis.sets import Sets
from grammar_core.comparison.sides import Side
from grammar_core.comparison.table_parser import TableParser
from grammar_core.comparison.walk import Walk


def agree_without_mid_rules(old: Side, new: Side) -> bool:
    """Whether the two tables are the same, once the actions that only one has are taken out."""
    used = [{each for each in side.cfg.mid_rules if side.cfg.alternatives[each]} for side in (old, new)]
    if used[0] == used[1]:
        return False
    before, after = _without(old, used[0] - used[1]), _without(new, used[1] - used[0])
    lengths = old.shortest.lengths | new.shortest.lengths
    return bool(before and after and not any(True for _ in Walk(before, after, lengths).divergences()))


def _without(side: Side, actions: set[int]) -> TableParser | None:
    if not actions:
        return side.table_parser
    assert side.table
    assert side.method
    if not all(_is_harmless(side.table, action) for action in actions):
        return None
    cfg = side.cfg.keeping(each for each in side.cfg.productions if side.cfg.heads[each] not in actions)
    cfg.bodies = [tuple(symbol for symbol in body if symbol not in actions) for body in cfg.bodies]
    verdict = side.analysis_of(Sets(cfg), side.analysis).nearest_lr(side.method)
    return TableParser(verdict.table, side.effort) if verdict else None


def _is_harmless(table: Table, action: int) -> bool:
    for state in table.states:
        if state.symbols >> action & 1:
            following = table.graph.goto(state, action)
            assert following
            if following in table.decisions or following.symbols & state.symbols:
                return False
            if state in table.decisions:
                (root,) = (prefix for prefix in state.complete if prefix.head == action)
                others = (table.automaton.lookahead(state, prefix) for prefix in state.complete if prefix is not root)
                if any(tokens & table.automaton.lookahead(state, root) for tokens in (state.symbols, *others)):
                    return False
    return True
