"""IELR(1): LALR's states, split only where merging would change which action wins (phases 3 and 4 of the paper).

The result depends on the order in which states and moves are visited. It is Bison's order, to give Bison's states.
"""

from bisect import bisect_left
from collections.abc import Iterator
from operator import xor

from grammar_core.analysis.lr.annotations import Annotations, annotate
from grammar_core.analysis.lr.automaton import Automaton, Bundle, Fan, Graph, State
from grammar_core.analysis.lr.canonical import copy_of, lookahead_within
from grammar_core.analysis.lr.lalr import lalr
from grammar_core.analysis.lr.lr0 import check_size, symbol_order
from grammar_core.base.bits import Bits, bits_of, members, split, union


def ielr(lr0: Automaton, most_states: int) -> Automaton:
    merged = lalr(lr0)
    isocores = _Splitter(merged, annotate(merged, most_states)).split(most_states)
    if len(isocores) == len(lr0.states):
        return merged
    return lalr(lr0._replace(graph=_rebuilt(isocores), connected=False))


class _Isocore:
    """One of the states with the items of `core`."""

    __slots__ = ("core", "lookaheads", "moves", "number", "variant")

    def __init__(self, core: State, number: int, variant: int) -> None:
        self.core = core
        self.number = number
        self.variant = variant
        self.lookaheads = [0] * len(core.kernel)
        """The lookaheads of the kernel, but only the tokens that the annotations ask about."""
        self.moves: dict[int, _Isocore] = {}
        """The moves that lead to annotated states, in order. The others are the core's."""


class _Splitter:
    def __init__(self, merged: Automaton, annotations: dict[State, Annotations]) -> None:
        self.closures = merged.closures
        self.annotations = annotations
        self.ranks = ranks = symbol_order(merged.sets.cfg)
        self.graph = graph = merged.graph
        self.numbers = numbers = {core: number for number, core in enumerate(graph.states)}
        self.all = [_Isocore(core, number, 0) for core, number in numbers.items()]
        self.isocores = {core: [self.all[numbers[core]]] for core in annotations}
        self.filters = {core: _filter(core, found) for core, found in annotations.items()}
        for core in sorted(annotations, key=lambda core: ranks[core.symbol]):
            for before in graph.predecessors(core):
                self.all[numbers[before]].moves[core.symbol] = self.all[numbers[core]]
        self.births = [
            (numbers[parent], ranks[state.symbol]) if (parent := graph.parent(state)) else (-1, 0) for state in numbers
        ]
        self.frontier = 0
        """The first of the original states that the visit has not yet reached."""

    def split(self, most_states: int) -> list[_Isocore]:
        for number, source in enumerate(self.all):
            for symbol in source.moves:
                check_size(len(self.all), most_states, "IELR(1)")
                self.frontier = bisect_left(self.births, (number, self.ranks[symbol]))
                pending = [iter([(source, symbol)])]
                while pending:
                    if (move := next(pending[-1], None)) is None:
                        pending.pop()
                    elif grown := self._enter(*move):
                        pending.append(self._reached_moves(grown))
        return self.all

    def _is_reached(self, number: int) -> bool:
        return not self.frontier <= number < len(self.births)

    def _reached_moves(self, source: _Isocore) -> Iterator[tuple[_Isocore, int]]:
        """The moves of `source`, up to the first whose target is not yet reached. The main visit handles the rest."""
        moves = self.graph.moves(source.core)
        ahead = [self.ranks[symbol] for symbol, target in moves if not self._is_reached(self.numbers[target])]
        barrier = min(ahead, default=len(self.ranks))
        return ((source, symbol) for symbol in source.moves if self.ranks[symbol] < barrier)

    def _enter(self, source: _Isocore, symbol: int) -> _Isocore | None:
        """Leads a move to a compatible isocore, or to a new one. Returns the isocore if it gained lookaheads."""
        current = source.moves[symbol]
        core, isocores = current.core, self.isocores[current.core]
        assert core.entry
        carried = [
            wanted and wanted & lookahead_within(self.closures, source.core, source.lookaheads, prefix)
            for prefix, wanted in zip(core.entry.prefixes, self.filters[core], strict=True)
        ]
        if not self._is_reached(current.number):
            current.lookaheads, self.frontier = carried, current.number + 1
            return None
        place = isocores.index(current)
        target = next(
            (isocore for isocore in isocores[place:] + isocores[:place] if self._compatible(isocore, carried)), None
        )
        if target is None:
            target = _Isocore(core, len(self.all), len(isocores))
            target.lookaheads, target.moves = carried, dict(current.moves)
            self.all.append(target)
            isocores.insert(place or len(isocores), target)
        source.moves[symbol] = target
        before = target.lookaheads
        target.lookaheads = [old | new for old, new in zip(before, carried, strict=True)]
        return target if target.lookaheads != before else None

    def _compatible(self, isocore: _Isocore, carried: list[Bits]) -> bool:
        if isocore.lookaheads == carried:
            return True
        differing = union(map(xor, isocore.lookaheads, carried))
        for alike in split(differing, [*isocore.lookaheads, *carried]):
            our_places, their_places = (_places_with(alike, lookaheads) for lookaheads in (isocore.lookaheads, carried))
            for annotation, tokens in self.annotations[isocore.core].items():
                if tokens & alike:
                    ours, theirs = annotation.dominant(our_places), annotation.dominant(their_places)
                    if ours != theirs and ours is not None and theirs is not None:
                        return False
        return True


def _places_with(tokens: Bits, lookaheads: list[Bits]) -> Bits:
    return bits_of(place for place, own in enumerate(lookaheads) if own & tokens)


def _filter(core: State, annotations: Annotations) -> list[Bits]:
    wanted = [0] * len(core.kernel)
    for annotation, tokens in annotations.items():
        for place in members(annotation.places):
            wanted[place] |= tokens
    return wanted


def _rebuilt(isocores: list[_Isocore]) -> Graph:
    """The split automaton in the common shape: the n-th isocores of a fan's targets make a fan of their own."""
    graph = Graph(copy_of(isocores[0].core, None))
    fans: dict[tuple[Fan, int], Fan] = {}
    for isocore in isocores[1:]:
        entry = isocore.core.entry
        assert entry
        fan = fans.setdefault((entry, isocore.variant), Fan(entry.prefixes))
        graph.states.append(copy_of(isocore.core, fan))
        graph.targets.setdefault(fan, {})[isocore.core.symbol] = graph.states[-1]
        graph.entering.setdefault(fan, [])
    bundles: dict[tuple[Fan, Bits], Bundle] = {}
    for isocore, state in zip(isocores, graph.states, strict=True):
        variants = {0: isocore.core.symbols}
        for symbol, target in isocore.moves.items():
            variants[0] ^= 1 << symbol
            variants[target.variant] = variants.get(target.variant, 0) | 1 << symbol
        own = []
        for shared in isocore.core.bundles:
            for variant, symbols in variants.items():
                if symbols := symbols & shared.symbols:
                    fan = fans[shared.fan, variant]
                    own.append(bundles.setdefault((fan, symbols), Bundle(fan, symbols)))
                    graph.add_move(state, own[-1])
        state.own = own
    return graph
