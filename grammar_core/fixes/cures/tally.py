"""A parser's conflicts, counted by their written alternatives and tokens, so that two drafts can be compared."""

from collections import Counter
from typing import TypeAlias

from grammar_core.analysis.lr.settlements import settlements
from grammar_core.analysis.lr.table import Table
from grammar_core.base.bits import Bits, members
from grammar_core.checks.conflict_groups import ConflictGroup
from grammar_core.editing.terms import Refused
from grammar_core.fixes.cures.draft import CureDraft

Key: TypeAlias = tuple[object, str]
"""The alternative whose reduction loses, and the token."""
Tally: TypeAlias = Counter[Key]


def keys_of(draft: CureDraft, table: Table, production: int, tokens: Bits) -> list[Key]:
    cfg = table.cfg
    try:
        name, alternative = draft.alternative_of(cfg, production)
        origin = alternative.origin or name
    except Refused:  # an imported rule, which no move changes
        origin = cfg.spell_production(production)
    return [(origin, cfg.names[token]) for token in members(tokens)]


def tally_of(draft: CureDraft, table: Table, group: ConflictGroup | None = None) -> Tally:
    """All the conflicts, or those of one group."""
    shares: dict[tuple[object, int], Bits] = {}
    for share in group.shares if group else ():
        for state, tokens in share.places:
            shares[state, share.production] = shares.get((state, share.production), 0) | tokens & share.blame.tokens
    losses = Counter[tuple[int, Bits]]()
    for state in table.conflicted:
        actions = table.decisions[state]
        taken = actions.shifts
        for production, tokens in actions.reductions.items():
            losses[production, tokens & taken & (shares.get((state, production), 0) if group else -1)] += 1
            taken |= tokens
    tally = Tally()
    for (production, tokens), count in losses.items():
        for key in keys_of(draft, table, production, tokens) if tokens else ():
            tally[key] += count
    return tally


def rulings_of(draft: CureDraft, table: Table) -> set[tuple[Key, int]]:
    """What precedence decides: each alternative and token, with the index of the action that wins."""
    return {
        (key, winner)
        for production, _, ruling in settlements(table)
        for winner, tokens in enumerate(ruling)
        for key in keys_of(draft, table, production, tokens)
    }
