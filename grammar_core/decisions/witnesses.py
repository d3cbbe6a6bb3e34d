"""The search for sentences that have two parses, which part at a given decision. It is A*, by the sentence's length."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.best_first import BestFirst
from grammar_core.base.bits import Bits, lowest
from grammar_core.base.linked import Linked, items_of
from grammar_core.decisions.pairs import Climb, Move, OneToken, Pair, PairMoves, Phrase, StepInGap

Witness: TypeAlias = Symbols
"""A sentential form. Each of its sentences has two parses."""


class WitnessSearch:
    def __init__(self, moves: PairMoves, seeds: Iterable[Pair], preferred: Sequence[Bits]) -> None:
        """Where any token of a set will do, it is taken from the first of the `preferred` sets that has one."""
        self.moves, self.symbols, self.contexts, self._preferred = moves, moves.symbols, moves.contexts, preferred
        self._open = BestFirst[int, tuple[int, Pair, Linked[Move]]](newest_first=True)
        for seed in reversed(list(seeds)):
            self._add(0, seed, None)

    def witnesses(self) -> Iterator[Witness]:
        for _, (length, pair, trail) in self._open.take():
            if not self.moves.has_budget():
                break
            if pair.one == pair.other:
                yield self._witness(pair, trail)
                continue
            for move, following in self.moves.after(pair):
                if following and move:
                    self._add(length + self._length_of(move), following, (move, trail))
                elif following:
                    self._add(length, following, trail)

    def _length_of(self, move: OneToken | Phrase | Climb | StepInGap) -> int:
        if isinstance(move, OneToken):
            return self.symbols.length[self._token_of(move.tokens)]
        if isinstance(move, Phrase):
            return self.symbols.length[move.symbol]
        return move.follower.length if isinstance(move, Climb) else move.use.length

    def _add(self, length: int, pair: Pair, trail: Linked[Move]) -> None:
        rest = max(self.symbols.length_of(pair.one), self.symbols.length_of(pair.other))
        self._open.add(length + rest + self.contexts.lengths[pair.head], (length, pair, trail), key=pair)

    def _witness(self, pair: Pair, trail: Linked[Move]) -> Witness:
        moves, contexts = list(items_of(trail))[::-1], self.contexts
        read = [
            move.symbol if isinstance(move, Phrase) else self._token_of(move.tokens)
            for move in moves
            if isinstance(move, OneToken | Phrase)
        ]
        rest = [
            self._token_of(self.symbols.first[symbol]) if self.symbols.is_token_set[symbol] else symbol
            for symbol in pair.one
            if symbol not in contexts.gaps
        ]
        left, right = contexts.shortest[pair.head]
        return (*left, *self._before(moves), *read, *rest, *right)

    def _before(self, moves: Iterable[Move]) -> Symbols:
        """What stands before the decision in the context that the two parsers have chosen."""
        climbs: list[tuple[Climb, list[StepInGap]]] = []
        gaps: list[list[StepInGap]] = []
        for move in moves:
            if isinstance(move, Climb):
                climbs.append((move, []))
                gaps += [climbs[-1][1]] if self.contexts.tails[move.inner] else []
            elif isinstance(move, StepInGap):
                gaps[-move.gaps_left].append(move)
        before: Symbols = ()
        for (inner, (outer, use, _)), steps in climbs:
            for step in steps:
                inner, before = step.use.head, step.use.before + before
            before = use.before + self.contexts.before(inner, outer) + before
        return before

    def _token_of(self, tokens: Bits) -> int:
        return lowest(next((tokens & preferred for preferred in self._preferred if tokens & preferred), tokens))
