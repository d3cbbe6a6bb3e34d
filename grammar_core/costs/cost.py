"""The cost of each group of conflicts."""

from typing import TypeAlias

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.cfg import Cfg, Symbols
from grammar_core.base.budget import Limits
from grammar_core.base.derived import derived
from grammar_core.checks.conflict_groups import ConflictGroup, groups_of
from grammar_core.costs.forks import forks_of, open_forks
from grammar_core.costs.lr import LrLosses
from grammar_core.diagnostics.causes import FixedCause, LostSentence
from grammar_core.diagnostics.diagnostic import DiagnosticGroup
from grammar_core.parsing.shift_reduce import machine_for
from grammar_core.sentences.text import token_names

_SEARCHES_TO_A_FILE = 6
"""All the groups of a table together get this many times `limits.search_steps`."""
_MOST_SEARCHED = 100
"""Past this many groups, a share of the steps would be too small to find anything."""


class NoLoss(FixedCause):
    PROVED = "Only the tree is at stake: it is proved that no sentence is lost here."
    SEARCHED = "Only the tree seems to be at stake: a search found no lost sentence, but that is not proved."
    GENERALISED = "No sentence is lost, since a GLR parser follows both sides."
    UNSEARCHED = "The file has so many conflicts that no lost sentence was looked for here."


Cost: TypeAlias = LostSentence | NoLoss


def cost_of(analysis: Analysis, group: DiagnosticGroup) -> Cost | None:
    """None if the group is not one of conflicts, or if its method gives no parser."""
    if not group.example or not group.example.method.is_lr:
        return None
    verdict = analysis.lr(group.example.method)
    conflicts = groups_of(verdict).of(verdict.conflicts.between(*group.example[1:]))
    return lr_cost_of(verdict, conflicts, analysis.limits)


@derived
def lr_cost_of(verdict: Verdict, group: ConflictGroup, limits: Limits) -> Cost:
    cfg, groups = verdict.table.cfg, groups_of(verdict).all[:_MOST_SEARCHED]
    if cfg.grammar.generalised:
        return NoLoss.GENERALISED
    if group not in groups:
        return NoLoss.UNSEARCHED
    losses = _losses(verdict)
    own = forks_of(
        (state, production, tokens & blame.tokens & losses.forks.get(state, {}).get(production, 0))
        for production, _, blame, places in group.shares
        for state, tokens in places
    )
    search = losses.search(own, limits.search_steps * _SEARCHES_TO_A_FILE // max(len(groups), _SEARCHES_TO_A_FILE))
    if search.lost is None:
        return NoLoss.PROVED if search.is_proved else NoLoss.SEARCHED
    return lost_sentence(cfg, search.lost)


@derived
def _losses(verdict: Verdict) -> LrLosses:
    machine = machine_for(verdict, None)
    return LrLosses(machine, open_forks(machine))


def lost_sentence(cfg: Cfg, sentence: Symbols) -> LostSentence:
    """With several start symbols, a sentence begins with a token that nobody types, which chooses one."""
    starts = {body[0]: body[1] for body in map(cfg.bodies.__getitem__, cfg.alternatives[cfg.accept])}
    if len(starts) > 1:
        return LostSentence(token_names(cfg, sentence[1:]), cfg.names[starts[sentence[0]]])
    return LostSentence(token_names(cfg, sentence))
