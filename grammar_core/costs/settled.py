"""What the parser rejects once a change has settled conflicts by picking a side."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.analysis.analysis import Verdict
from grammar_core.analysis.lr.automaton import State
from grammar_core.base.bits import Bits, bits_of, union
from grammar_core.base.budget import Limits
from grammar_core.base.step_budget import StepBudget
from grammar_core.checks.conflict_groups import groups_of
from grammar_core.costs.cost import is_accepted, lost_sentence, lr_cost_of, numbered
from grammar_core.costs.forks import RunEnd, can_accept, forks_of, open_forks
from grammar_core.costs.lr import LrLosses
from grammar_core.diagnostics.causes import LostSentence
from grammar_core.model.grammar import Associativity
from grammar_core.parsing.lr_machine import SHIFT
from grammar_core.parsing.shift_reduce import machine_for

_OFFERS_TO_A_SEARCH = 4
"""A conflict has several offers, so each gets only this part of `limits.search_steps`."""


class SettledLoss(NamedTuple):
    lost: LostSentence
    is_new: bool
    """Whether the parser accepted the sentence before the change."""
    is_meant: bool
    """Whether it is a chain of operators that the change makes `%nonassoc`, which it is there to forbid."""

    @property
    def caution(self) -> str:
        if self.lost.loops:
            return f"the parser then loops for ever on {self.lost.spelled}"
        if self.is_new:
            return f"the parser then rejects {self.lost.spelled}"
        return f"the parser still rejects {self.lost.spelled}"


def loss_by_settling(old: Verdict, new: Verdict, keeps_productions: bool, limits: Limits) -> SettledLoss | None:
    """A sentence that the old conflicts left room for, and that the new parser rejects.

    `keeps_productions` says that only precedence has changed.
    """
    losses = [
        SettledLoss(lost, is_accepted(old, lost, limits), is_meant)
        for lost, is_meant in _proposed(old, new, keeps_productions, limits)
        if not is_accepted(new, lost, limits) and _had_room_for(old, lost, limits)
    ]
    return min(losses, key=lambda loss: (loss.is_meant, not loss.is_new, len(loss.lost.tokens)), default=None)


def _proposed(
    old: Verdict, new: Verdict, keeps_productions: bool, limits: Limits
) -> Iterator[tuple[LostSentence, bool]]:
    yield from ((lost, False) for lost in _of_changed_groups(old, new, limits))
    if not keeps_productions:
        yield from ((lost, False) for lost in _of_changed_groups(new, old, limits))
        return
    if not (dropped := list(_newly_dropped(old, new))):
        return
    machine = machine_for(new, None)
    left_open = [(state, *entry) for state, row in open_forks(machine).items() for entry in row.items()]
    losses = LrLosses(machine, forks_of(left_open + dropped))
    search = losses.search(forks_of(dropped), limits.search_steps // _OFFERS_TO_A_SEARCH)
    if search.lost is not None:
        lost = lost_sentence(new.table.cfg, search.lost)._replace(loops=search.end is RunEnd.LOOPS)
        yield lost, search.end is RunEnd.FORBIDS_CHAIN and _nonassociative(new) > _nonassociative(old)


def _nonassociative(verdict: Verdict) -> set[str]:
    tokens = verdict.table.cfg.tokens.values()
    return {
        token.name for token in tokens if token.precedence and token.precedence.associativity is Associativity.NONASSOC
    }


def _newly_dropped(old: Verdict, new: Verdict) -> Iterator[tuple[State, int, Bits]]:
    """The actions that only the new precedence drops, each with its state and its tokens."""
    was, cfg = old.table.cfg, new.table.cfg
    ruled: dict[int, Bits] = {}
    for state, actions in new.table.decisions.items():
        for production, ruling in actions.settled:
            if production not in ruled:
                names = was.spell_set(union(old.table.rulings.of(production)))
                ruled[production] = bits_of(cfg.numbers[name] for name in names)
            shift, reduce, error = ruling.on(~ruled[production])
            yield state, production, shift | error
            yield state, SHIFT, reduce | error


def _of_changed_groups(verdict: Verdict, other: Verdict, limits: Limits) -> Iterator[LostSentence]:
    """The lost sentences of the groups that have a conflict which the other version lacks."""
    cfg, theirs = verdict.table.cfg, _contests(other)
    for group in groups_of(verdict).all:
        if any(
            (cfg.spell_production(production), token) not in theirs
            for production, _, blame, _ in group.shares
            for token in cfg.spell_set(blame.tokens)
        ):
            cost = lr_cost_of(verdict, group, limits)
            if isinstance(cost, LostSentence):
                yield cost


def _contests(verdict: Verdict) -> set[tuple[str, str]]:
    cfg, conflicts = verdict.table.cfg, verdict.conflicts
    return {
        (cfg.spell_production(production), token)
        for production in conflicts.productions
        for token in cfg.spell_set(conflicts.tokens(production, True) | conflicts.tokens(production, False))
    }


def _had_room_for(old: Verdict, lost: LostSentence, limits: Limits) -> bool:
    machine, budget = machine_for(old, None), StepBudget(limits.parse_steps)
    sentence = numbered(old.table.cfg, lost)
    with budget.share(1):
        return sentence is not None and bool(can_accept(machine, open_forks(machine), sentence, budget))
    return False
