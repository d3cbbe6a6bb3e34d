"""Says in one line what a group of LR conflicts has in common, and which alternative is to blame."""

from itertools import islice

from grammar_core.analysis.adjacency import Adjacency
from grammar_core.analysis.analysis import Verdict
from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import bits_of, members
from grammar_core.base.derived import derived
from grammar_core.base.first_line import LONGEST, abridged, few
from grammar_core.base.wording import code, counted
from grammar_core.checks.conflict_causes import CauseKind
from grammar_core.checks.conflict_groups import ConflictGroup, ConflictShare, groups_of
from grammar_core.diagnostics.diagnostic import DiagnosticGroup
from grammar_core.model.sites import ConflictId

_MOST_TRIED = 20


@derived
def headlines(verdict: Verdict) -> dict[str, DiagnosticGroup]:
    """Maps each group's name to the `DiagnosticGroup` that its findings carry."""
    return {group.name: _headline(verdict, group) for group in groups_of(verdict).all}


def _headline(verdict: Verdict, group: ConflictGroup) -> DiagnosticGroup:
    cfg, lead = verdict.table.cfg, group.shares[0]
    blamed = lead.production
    match group.fault:
        case CauseKind.PRECEDENCE:
            words, lead = _precedence(cfg, group)
            blamed = _lacking_precedence(cfg, lead)
        case CauseKind.DANGLING:
            token, head = code(cfg.spell_set(group.tokens)[0]), code(cfg.names[cfg.owner(cfg.heads[blamed])])
            words = f"{token} can belong to an inner or an outer {head}"
        case CauseKind.ADJACENCY:
            assert lead.blame.adjacency
            words = followed_by(verdict.table.automaton.sets, lead.blame.adjacency)
            blamed = lead.blame.adjacency.production
            lead = next((share for share in group.shares if share.production == blamed), lead)
        case CauseKind.DUPLICATE:
            words = f"{code(cfg.names[cfg.heads[blamed]])} can match {code(cfg.spell(cfg.bodies[blamed]))} in two ways"
        case CauseKind.OVERLAP:
            words = _overlap(cfg, group)
        case CauseKind.EARLY_CHOICE:
            words = _early_choice(cfg, group)
    # The clearest example is an alternative that conflicts with itself, if there is one.
    example = min(islice(lead.conflicts(cfg), _MOST_TRIED), key=lambda conflict: conflict.rival != conflict.reduced)
    pair = ConflictId(verdict.method, example.reduced, example.rival, example.dot)
    return DiagnosticGroup(group.name, with_count(words, group.count), cfg.site(blamed), pair)


def with_count(words: str, count: int) -> str:
    ending = f" ({counted(count, 'conflict')})." if count > 1 else "."
    return abridged(words, LONGEST - len(ending)) + ending


def followed_by(sets: Sets, adjacency: Adjacency) -> str:
    cfg, (production, _, left, right) = sets.cfg, adjacency
    if cfg.bodies[production] == (cfg.heads[production], right) and right in sets.nullable:
        return f"{code(cfg.names[right])} can be empty, and is repeated"
    if left == right or any(cfg.bodies[alternative][-1:] == (right,) for alternative in cfg.alternatives[left]):
        return f"{code(cfg.names[right])} can be followed by another {code(cfg.names[right])}"
    return f"Nothing shows where {code(cfg.names[left])} ends and {code(cfg.names[right])} begins"


def _precedence(cfg: Cfg, group: ConflictGroup) -> tuple[str, ConflictShare]:
    tokens = bits_of(token for token in members(group.tokens) if not cfg.token_precedence(token))
    alternatives, lacking = [], []
    for production in group.productions:
        mark = cfg.precedence_token(production)
        if mark is None or not cfg.token_precedence(mark):
            lacking.append(production)
            is_short = len(cfg.bodies[production]) <= 3
            if mark is not None and (tokens >> mark & 1 or production in cfg.marked or is_short):
                tokens |= 1 << mark
            else:
                alternatives.append(cfg.spell(cfg.bodies[production]))
    # An operator against itself is the plainest example, and its alternative is the one that lacks something.
    lead = min(group.shares, key=lambda share: (share.production not in lacking, not _is_against_itself(cfg, share)))
    names, lack = [*cfg.spell_set(tokens), *alternatives], "precedence"
    if not names:
        names, lack = cfg.spell_set(group.tokens), "associativity"
    return f"{few(names, 58)} {'has' if len(names) == 1 else 'have'} no {lack}", lead


def _lacking_precedence(cfg: Cfg, share: ConflictShare) -> int:
    """The production to blame: the one to reduce, or its rival if only the rival's operator lacks a precedence."""
    mark, rival = cfg.precedence_token(share.production), share.rival
    if mark is not None and cfg.token_precedence(mark) and not isinstance(rival, int) and rival.dot:
        for token in members(share.blame.tokens):
            if not cfg.token_precedence(token):
                return rival.next[token].productions(cfg)[0]
    return share.production


def _is_against_itself(cfg: Cfg, share: ConflictShare) -> bool:
    return not isinstance(share.rival, int) and bool(share.blame.tokens & bits_of(cfg.bodies[share.production]))


def _overlap(cfg: Cfg, group: ConflictGroup) -> str:
    pairs = [(share.rival, share.production) for share in group.shares if isinstance(share.rival, int)]
    heads = list(dict.fromkeys(cfg.heads[production] for pair in pairs for production in pair))
    if cfg.mid_rules.intersection(heads):
        return "This action must run before the parser can tell which alternative it is in"
    names = [cfg.names[head] for head in heads]
    shorter = dict.fromkeys(min((cfg.bodies[production] for production in pair), key=len) for pair in pairs)
    if len(heads) == 1 and not all(shorter):
        return f"It is unclear which alternative of {code(names[0])} to finish"
    if len(heads) == 1:
        return f"Two alternatives of {code(names[0])} can both end with {code(cfg.spell(next(iter(shorter))))}"
    if not any(cfg.bodies[production] for pair in pairs for production in pair):
        return f"{few(names, 40)} can each be empty in the same place"
    if not all(shorter):
        return f"It is unclear whether to finish {few(names, 45, 'or')}"
    inputs = few([cfg.spell(body) for body in shorter], 25, "or")
    return f"{inputs} can be the end of {few(names, 40, 'or')}"


def _early_choice(cfg: Cfg, group: ConflictGroup) -> str:
    production = group.productions[0]
    head, tokens = cfg.heads[production], few(cfg.spell_set(group.tokens), 24, "or")
    if head in cfg.mid_rules:
        return f"With {tokens} next, it is too early to run this action"
    if not cfg.bodies[production]:
        return f"With {tokens} next, it is unclear whether {code(cfg.names[head])} is empty"
    return f"With {tokens} next, it is unclear whether {code(cfg.names[head])} has ended"
