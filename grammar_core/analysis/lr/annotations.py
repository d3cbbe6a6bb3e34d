"""Which lookaheads of which states matter to a conflict: phase 2 of IELR(1).

Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars with conflict
resolution" (2010). Their words are kept: an inadequacy is a conflict before precedence, a contribution is one of its
actions, and an annotation says which kernel items of a state would bring each contribution about.
"""

from enum import Enum, auto
from typing import NamedTuple

from grammar_core.analysis.lr.automaton import Automaton, State
from grammar_core.analysis.lr.canonical import lookahead_within
from grammar_core.analysis.lr.precedence import Ruling, Rulings
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.lr.table import complete_items
from grammar_core.base.bits import Bits, members
from grammar_core.base.budget import checkpoint


class _Standing(Enum):
    """How a reduction fares against the shift."""

    LOSES = auto()
    UNDECIDED = auto()
    WINS = auto()
    ERROR = auto()


_SHIFT, _ERROR = -1, -2


class Annotation(NamedTuple):
    token: int
    shift: bool
    standings: tuple[_Standing, ...]
    contributions: tuple[Bits | None, ...]
    """For each reduction, the places in the kernel whose lookahead brings it about; None if it is always made."""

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
        found = 0
        for brought in self.contributions:
            found |= brought or 0
        return found

    @property
    def is_split_stable(self) -> bool:
        """Whether the same action wins however the state is split."""
        places, alone = self.places, self.dominant(0)
        return all(self.dominant(some) == alone for some in (places, *(1 << place for place in members(places))))


def annotate(lalr: Automaton) -> dict[State, set[Annotation]]:
    rulings, terminals = Rulings(lalr.sets.cfg), lalr.sets.cfg.terminals
    pending = []
    for state in lalr.states:
        if state.is_inadequate(terminals):
            complete = complete_items(state, lalr.sets.cfg)
            pending += [(state, annotation) for annotation in _inadequacies(lalr, state, complete, rulings)]
    found: dict[State, set[Annotation]] = {}
    while pending:
        state, annotation = pending.pop()
        if annotation not in found.get(state, ()) and not annotation.is_split_stable:
            checkpoint()
            found.setdefault(state, set()).add(annotation)
            for before in lalr.graph.predecessors(state):
                earlier = carried_back(lalr, annotation.contributions, annotation.token, state, before)
                pending.append((before, annotation._replace(contributions=earlier)))
    return found


def _inadequacies(
    lalr: Automaton, state: State, complete: list[tuple[int, Prefix]], rulings: Rulings
) -> list[Annotation]:
    reductions = [(rulings.of(production), prefix, lalr.lookahead(state, prefix)) for production, prefix in complete]
    seen = shifts = state.symbols & lalr.sets.cfg.terminals
    contested = 0
    for _, _, tokens in reductions:
        contested |= seen & tokens
        seen |= tokens
    annotations = []
    for token in members(contested):
        shift = bool(shifts >> token & 1)
        if not shift or lalr.sets.cfg.token_precedence(token):
            own = [(ruling, prefix) for ruling, prefix, tokens in reductions if tokens >> token & 1]
            standings = tuple(_standing(ruling, token) if shift else _Standing.UNDECIDED for ruling, _ in own)
            contributions = tuple(sources_of(lalr, state, prefix, token) for _, prefix in own)
            annotations.append(Annotation(token, shift, standings, contributions))
    return annotations


def _standing(ruling: Ruling, token: int) -> _Standing:
    if ruling.shift >> token & 1:
        return _Standing.LOSES
    if ruling.error >> token & 1:
        return _Standing.ERROR
    return _Standing.UNDECIDED if ruling is Rulings.SILENT else _Standing.WINS


def sources_of(lalr: Automaton, state: State, prefix: Prefix, token: int) -> Bits | None:
    """The places in the kernel from which a prefix can get `token`; None if it has it regardless."""
    kernel = state.kernel
    if lookahead_within(lalr.closures, state, [0] * len(kernel), prefix) >> token & 1:
        return None
    # Sets flow by union alone, so a mark beyond the symbols for each place shows which places reach the prefix.
    beyond = len(lalr.sets.cfg.names)
    marks = [1 << (beyond + place) for place in range(len(kernel))]
    places = members(lookahead_within(lalr.closures, state, marks, prefix) >> beyond)
    return sum(1 << place for place in places if lalr.lookahead(state, kernel[place]) >> token & 1)


def carried_back(
    lalr: Automaton, contributions: tuple[Bits | None, ...], token: int, state: State, before: State
) -> tuple[Bits | None, ...]:
    """The same contributions, in terms of the kernel of a predecessor."""
    assert state.entry
    result: list[Bits | None] = []
    for brought in contributions:
        earlier = [sources_of(lalr, before, state.entry.prefixes[place], token) for place in members(brought or 0)]
        places = 0
        for some in earlier:
            places |= some or 0
        result.append(None if brought is None or None in earlier else places)
    return tuple(result)
