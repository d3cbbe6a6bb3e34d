"""The cost of each group of conflicts."""

from itertools import chain, islice
from typing import TypeAlias

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.cfg import Cfg, Symbols
from grammar_core.analysis.ll1 import Ll1Conflict
from grammar_core.base.budget import Limits
from grammar_core.base.derived import derived
from grammar_core.base.step_budget import StepBudget
from grammar_core.checks.conflict_groups import ConflictGroup, groups_of
from grammar_core.checks.conflict_reporting import MOST_IN_FILE, MOST_PAIRS
from grammar_core.checks.grammar.ll1_conflict import code_of
from grammar_core.checks.ll1_groups import Ll1Causes
from grammar_core.costs.forks import RunEnd, accepts, forks_of, open_forks
from grammar_core.costs.ll import LlLosses
from grammar_core.costs.lr import LrLosses
from grammar_core.diagnostics.causes import FixedCause, LostSentence
from grammar_core.diagnostics.diagnostic import DiagnosticGroup
from grammar_core.model.sites import ConflictId
from grammar_core.parsing.shift_reduce import machine_for

_SEARCHES_TO_A_TABLE = 6
"""All the groups of a table together get this many times `limits.search_steps`."""
_MOST_SEARCHED = 100
"""Past this many groups, a share of the steps would be too small to find anything."""


class NoLoss(FixedCause):
    PROVED = "Only the tree is at stake: it is proved that no sentence is lost here."
    SEARCHED = "Only the tree seems to be at stake: a search found no loss, which is no proof."
    GENERALISED = "No sentence is lost, since a GLR parser follows both sides."
    UNSEARCHED = "The file has so many conflicts that no lost sentence was looked for here."


Cost: TypeAlias = LostSentence | NoLoss


def cost_of(analysis: Analysis, group: DiagnosticGroup) -> Cost | None:
    return group.example and cost_at(analysis, group.example)


def cost_at(analysis: Analysis, pair: ConflictId) -> Cost | None:
    """The cost of a conflict's group. None if the tool refuses the table, or if the parser would never stop."""
    cost, grammar = _cost_at(analysis, pair), analysis.grammar
    is_own = grammar.conventions.resolves_conflicts and analysis.methods == grammar.methods == (pair.method,)
    if isinstance(cost, LostSentence) and not is_own:
        return cost._replace(parser=f"{pair.method.label} parser")
    return cost


def _cost_at(analysis: Analysis, pair: ConflictId) -> Cost | None:
    if not pair.method.is_lr:
        conflict = analysis.ll1.conflict(pair.rival, pair.production)
        return None if list(analysis.left_recursion) else _ll1_cost_of(analysis, _ll1_group(analysis, conflict))
    verdict, grammar = analysis.lr(pair.method), analysis.grammar
    if grammar.conventions.refuses_reduce_reduce and pair.method in grammar.advised and verdict.table.reduce_reduce:
        return None
    return lr_cost_of(verdict, groups_of(verdict).of(verdict.conflicts.between(*pair[1:])), analysis.limits)


def _steps(limits: Limits, groups: int) -> int:
    return limits.search_steps * _SEARCHES_TO_A_TABLE // max(groups, _SEARCHES_TO_A_TABLE)


@derived
def lr_cost_of(verdict: Verdict, group: ConflictGroup, limits: Limits) -> Cost:
    cfg, groups = verdict.table.cfg, groups_of(verdict).all[:_MOST_SEARCHED]
    if cfg.grammar.generalised:
        return NoLoss.GENERALISED
    if group not in groups:
        return NoLoss.UNSEARCHED
    losses = _lr_losses(verdict)
    own = forks_of(
        (state, production, tokens & blame.tokens & losses.forks.get(state, {}).get(production, 0))
        for production, _, blame, places in group.shares
        for state, tokens in places
    )
    search = losses.search(own, _steps(limits, len(groups)))
    if search.lost is None:
        return NoLoss.PROVED if search.is_proved else NoLoss.SEARCHED
    return lost_sentence(cfg, search.lost)._replace(loops=search.end is RunEnd.LOOPS)


@derived
def _lr_losses(verdict: Verdict) -> LrLosses:
    machine = machine_for(verdict, None)
    return LrLosses(machine, open_forks(machine))


_ll1_causes = derived(Ll1Causes)


def _ll1_group(analysis: Analysis, conflict: Ll1Conflict) -> str:
    return _ll1_causes(analysis).of(conflict, code_of(analysis, conflict)).name


@derived
def _ll1_groups(analysis: Analysis) -> dict[str, list[Ll1Conflict]]:
    """The groups that are searched."""
    table, groups = analysis.ll1, dict[str, list[Ll1Conflict]]()
    conflicts = chain.from_iterable(table.conflicts(head, most=MOST_PAIRS) for head in table.contested)
    for conflict in islice(conflicts, MOST_IN_FILE):
        groups.setdefault(_ll1_group(analysis, conflict), []).append(conflict)
    return dict(islice(groups.items(), _MOST_SEARCHED))


@derived
def _ll1_cost_of(analysis: Analysis, group: str) -> Cost:
    groups = _ll1_groups(analysis)
    if group not in groups:
        return NoLoss.UNSEARCHED
    lost = _ll1_losses(analysis).search(groups[group], _steps(analysis.limits, len(groups)))
    return NoLoss.SEARCHED if lost is None else lost_sentence(analysis.sets.cfg, lost)


@derived
def _ll1_losses(analysis: Analysis) -> LlLosses:
    return LlLosses(analysis.ll1)


def _starts(cfg: Cfg) -> dict[int, str]:
    """With several start symbols, a sentence begins with a token that nobody types, which chooses one."""
    bodies = [cfg.bodies[production] for production in cfg.alternatives[cfg.accept]]
    return {body[0]: cfg.names[body[1]] for body in bodies if len(body) == 3}


def lost_sentence(cfg: Cfg, sentence: Symbols) -> LostSentence:
    words = [cfg.aliased.names[token] for token in sentence]
    starts = _starts(cfg)
    return LostSentence(tuple(words[1:]), starts[sentence[0]]) if starts else LostSentence(tuple(words))


def numbered(cfg: Cfg, lost: LostSentence) -> Symbols | None:
    """The sentence in the numbers of another version of the grammar. None if that lacks one of its tokens."""
    tokens = [cfg.numbers.get(name, cfg.accept) for name in lost.tokens]
    switch = [token for token, start in _starts(cfg).items() if start == lost.start]
    return (*switch, *tokens) if all(token < cfg.accept for token in tokens) else None


def is_accepted(verdict: Verdict, lost: LostSentence, limits: Limits) -> bool:
    """Whether the parser of a changed grammar accepts a sentence that was lost."""
    sentence, budget = numbered(verdict.table.cfg, lost), StepBudget(limits.parse_steps)
    with budget.share(1):
        return sentence is not None and accepts(machine_for(verdict, None), sentence, budget)
    return False
