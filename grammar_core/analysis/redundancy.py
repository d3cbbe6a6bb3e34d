"""Proves that a part of a rule adds no sentence to the grammar, or even that no parse tree has it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grammar_core.analysis.cfg import Symbols
from grammar_core.analysis.inclusion import Inclusion
from grammar_core.model.grammar import group_at

_MOST_WIDER = 8
_MOST_USES = 40
_HIGHEST = 5
_FEW_USES = 6


class DerivationSet(NamedTuple):
    """The derivations by a production in which its symbols from `start` to `end` go through `form`."""

    production: int
    start: int
    end: int
    form: Symbols


def keeps_language(inclusion: Inclusion, narrowed: Mapping[int, Sequence[Symbols]]) -> bool:
    """Whether the start rules have the same sentences with these bodies in place of the productions.

    A rule that is not proved to keep its sentences is set aside as wider, and its users must make up for it. The old
    rules are then satisfied by the new languages of all the others, so none of those has become smaller.
    """
    cfg, wider = inclusion.cfg, set[int]()
    while True:
        concerned = dict.fromkeys([*narrowed, *(use for symbol in sorted(wider) for use in cfg.uses[symbol])])
        goals = [production for production in concerned if cfg.heads[production] not in wider]
        if len(goals) > _MOST_USES or len(wider) > _MOST_WIDER:
            return False
        failed = (
            goal for goal in goals if not inclusion.holds(cfg.bodies[goal], [(cfg.heads[goal],)], narrowed, wider)
        )
        if (production := next(failed, None)) is None:
            return True
        head = cfg.heads[production]
        if head == cfg.accept or cfg.names[head] in cfg.grammar.mentioned:
            return False
        wider.add(head)


def is_never_chosen(inclusion: Inclusion, part: DerivationSet, height: int = 0) -> bool:
    """For a parser that takes the first way that fits: whether an earlier way fits wherever the part does.

    That way is another round of the loop before the part, or an earlier alternative, in the part's own production
    or in each one above it.
    """
    cfg, (production, start, end, form) = inclusion.cfg, part
    head, body = cfg.heads[production], cfg.bodies[production]
    rounds = [(*again, *body[start:]) for again in _last_rounds(inclusion, body[:start])]
    if rounds and inclusion.holds(form + body[end:], rounds):
        return True
    whole = body[:start] + form + body[end:]
    if (earlier := [*_earlier(inclusion, production)]) and inclusion.holds(whole, earlier):
        return True
    users = dict.fromkeys(cfg.uses[head])
    if head == cfg.accept or head in inclusion.left_recursive or height == _HIGHEST or len(users) > _FEW_USES:
        return False
    above = (
        DerivationSet(use, at, at + 1, whole)
        for use in users
        for at, symbol in enumerate(cfg.bodies[use])
        if symbol == head
    )
    return bool(users) and all(is_never_chosen(inclusion, outer, height + 1) for outer in above)


def _earlier(inclusion: Inclusion, production: int) -> Iterator[Symbols]:
    """Precedence comes into the choice of an operator, so those are left out."""
    cfg = inclusion.cfg
    head = cfg.heads[production]

    def is_plain(way: int) -> bool:
        return head not in inclusion.left_recursive or head not in cfg.bodies[way][:1] + cfg.bodies[way][-1:]

    if is_plain(production) and not _is_lazy(inclusion, production):
        ways = cfg.alternatives[head][: cfg.alternatives[head].index(production)]
        yield from (cfg.bodies[way] for way in ways if is_plain(way) and way not in inclusion.guarded)


def _last_rounds(inclusion: Inclusion, symbols: Symbols) -> list[Symbols]:
    """The ways to go on with the greedy loop that the symbols are sure to end with."""
    cfg = inclusion.cfg
    for _ in range(_HIGHEST):
        if not symbols or not cfg.alternatives[symbols[-1]]:
            break
        *rounds, last = cfg.alternatives[symbols[-1]]
        if rounds:
            is_loop = not cfg.bodies[last] and all(cfg.bodies[way][-1:] == symbols[-1:] for way in rounds)
            is_greedy = is_loop and symbols[-1] not in cfg.written and not _is_lazy(inclusion, last)
            return [cfg.bodies[way] for way in rounds if is_greedy and way not in inclusion.guarded]
        symbols = cfg.bodies[last]
    return []


def _is_lazy(inclusion: Inclusion, production: int) -> bool:
    """Whether it is the way out of a lazy loop, which is tried first."""
    group = group_at(inclusion.cfg.grammar, inclusion.cfg.site(production))
    return bool(group and group.is_lazy)
