"""Which lookaheads of which states matter to a conflict: phase 2 of IELR(1).

Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars with conflict
resolution" (2010). Their words are kept: an inadequacy is a conflict before precedence, a contribution is one of its
actions, and an annotation says which kernel items of a state would bring each contribution about.

The paper follows one token at a time. Here the tokens that fare alike go together, as hundreds of keywords do.
"""

from collections.abc import Iterator
from enum import IntEnum, auto
from functools import cache
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.lr.automaton import Automaton, State
from grammar_core.analysis.lr.lookahead_sources import Contributions, LookaheadSources
from grammar_core.analysis.lr.precedence import Ruling, Rulings
from grammar_core.analysis.lr.table import complete_items
from grammar_core.base.bits import Bits, lowest, members, overlap, split, union
from grammar_core.base.budget import LimitExceeded, checkpoint


class _Standing(IntEnum):
    """How a reduction fares against the shift."""

    LOSES = auto()
    UNDECIDED = auto()
    WINS = auto()
    ERROR = auto()


_SHIFT, _ERROR = -1, -2
_STEPS_PER_STATE = 10
"""IELR(1) may take this many times `limits.states` steps to follow conflicts back: annotations outgrow states."""


class Annotation(NamedTuple):
    shift: bool
    standings: tuple[_Standing, ...]
    contributions: Contributions
    """There is one contribution for each reduction."""

    def dominant(self, places: Bits) -> int | None:
        """The action that wins if the token is a lookahead at just these places of the kernel."""
        first = None
        for index, (standing, brought) in enumerate(zip(self.standings, self.contributions, strict=True)):
            if (brought is None or brought & places) and standing is not _Standing.LOSES:
                first = index if first is None else first
                if standing is _Standing.ERROR:
                    return _ERROR
                if standing is _Standing.WINS or not self.shift:
                    return first
        return _SHIFT if self.shift else None

    @property
    def places(self) -> Bits:
        return union(filter(None, self.contributions))


def _is_split_stable(annotation: Annotation) -> bool:
    """Whether the same action wins however the state is split."""
    places, alone = annotation.places, annotation.dominant(0)
    return all(annotation.dominant(some) == alone for some in (places, *(1 << place for place in members(places))))


Annotations: TypeAlias = dict[Annotation, Bits]
"""The annotations of one state, each with the tokens that it holds for."""


def annotate(lalr: Automaton, most_states: int) -> dict[State, Annotations]:
    cfg, sources = lalr.sets.cfg, LookaheadSources(lalr)
    rulings, is_split_stable = Rulings(cfg), cache(_is_split_stable)
    found: dict[State, Annotations] = {}
    pending: dict[tuple[State, Annotation], Bits] = {}

    def add(state: State, annotation: Annotation, tokens: Bits) -> None:
        if not is_split_stable(annotation):
            own = found.setdefault(state, {})
            if fresh := tokens & ~own.get(annotation, 0):
                own[annotation] = own.get(annotation, 0) | fresh
                pending[state, annotation] = pending.get((state, annotation), 0) | fresh

    for state in lalr.states:
        if state.is_inadequate(cfg.terminals):
            checkpoint()
            for annotation, tokens in _inadequacies(sources, state, rulings):
                add(state, annotation, tokens)
    steps = 0
    while pending:
        checkpoint()
        (state, annotation), tokens = pending.popitem()
        shift, standings, contributions = annotation
        places = members(annotation.places)
        for before in lalr.graph.predecessors(state):
            sets = [lookaheads for place in places for lookaheads in sources.before(state, before, place).sets]
            for alike in split(tokens, sets):
                earlier = sources.carried_back(contributions, lowest(alike), state, before)
                add(before, Annotation(shift, standings, earlier), alike)
                steps += 1
        if steps > most_states * _STEPS_PER_STATE:
            raise LimitExceeded("The conflicts are too entangled for IELR(1) to follow them all back", "states")
    return found


def _inadequacies(sources: LookaheadSources, state: State, rulings: Rulings) -> Iterator[tuple[Annotation, Bits]]:
    lalr = sources.automaton
    complete = complete_items(state, lalr.sets.cfg)
    reductions = [(rulings.of(production), prefix, lalr.lookahead(state, prefix)) for production, prefix in complete]
    shifts = state.symbols & lalr.sets.cfg.terminals
    contested = overlap([shifts, *(tokens for _, _, tokens in reductions)])
    contested &= ~shifts | rulings.ranked  # without a precedence, the shift wins however the state is split
    if not contested:
        return
    sets = [shifts]
    for ruling, prefix, tokens in reductions:
        sets += [tokens, ruling.shift, ruling.error, *sources.of(state, prefix).sets]
    for alike in split(contested, sets):
        token = lowest(alike)
        shift = bool(shifts >> token & 1)
        own = [(ruling, prefix) for ruling, prefix, tokens in reductions if tokens >> token & 1]
        standings = tuple(_standing(ruling, token) if shift else _Standing.UNDECIDED for ruling, _ in own)
        yield Annotation(shift, standings, tuple(sources.of(state, prefix).places(token) for _, prefix in own)), alike


def _standing(ruling: Ruling, token: int) -> _Standing:
    if ruling.shift >> token & 1:
        return _Standing.LOSES
    if ruling.error >> token & 1:
        return _Standing.ERROR
    return _Standing.UNDECIDED if ruling is Rulings.SILENT else _Standing.WINS
