"""Shortest sentences, by Knuth's generalisation of Dijkstra's algorithm (1977)."""

from collections.abc import Sequence

from grammar_core.analysis.cfg import Cfg, Symbols
from grammar_core.base.best_first import BestFirst
from grammar_core.model.grammar import Grammar

_UNTYPABLE_WEIGHT = 30


class Shortest:
    def __init__(self, cfg: Cfg, weights: dict[int, int] | None = None) -> None:
        """A token counts as one, unless `weights` has it."""
        self.cfg = cfg
        self.lengths = dict.fromkeys(range(cfg.accept), 1) | (weights or {})
        """The length of each productive symbol's shortest sentence."""
        self.productions: dict[int, int] = {}
        """The production that derives each rule's shortest sentence. Following these never loops."""
        missing = {
            production: sum(symbol > cfg.accept for symbol in cfg.bodies[production]) for production in cfg.productions
        }
        search = BestFirst[tuple[int, int], int]()
        for ready in (production for production, count in missing.items() if not count):
            search.add((self.length_of(cfg.bodies[ready]), ready), cfg.heads[ready], key=cfg.heads[ready])
        for (length, production), head in search.take():
            self.lengths[head], self.productions[head] = length, production
            for use in cfg.uses[head]:
                missing[use] -= 1
                if not missing[use] and cfg.heads[use] not in self.lengths:
                    search.add((self.length_of(cfg.bodies[use]), use), cfg.heads[use], key=cfg.heads[use])

    def length_of(self, symbols: Sequence[int]) -> int:
        return sum(self.lengths[symbol] for symbol in symbols)

    def sentence(self, symbols: Sequence[int], most: int = 200) -> Symbols:
        """The first `most` tokens of the shortest sentence of `symbols`."""
        tokens: list[int] = []
        pending = list(reversed(symbols))
        while pending and len(tokens) < most:
            symbol = pending.pop()
            if symbol < self.cfg.accept:
                tokens.append(symbol)
            elif self.lengths[symbol]:
                pending += reversed(self.cfg.bodies[self.productions[symbol]])
        return tuple(tokens)


def untypable_names(grammar: Grammar) -> set[str]:
    """The tokens that no input holds: `error`, and the one for text that is no token."""
    return {name for name in (grammar.error_token, grammar.conventions.undefined_token) if name}


def untypable(cfg: Cfg) -> frozenset[int]:
    return frozenset(filter(None, map(cfg.numbers.get, untypable_names(cfg.grammar))))


def shortest_typable(cfg: Cfg) -> Shortest:
    return Shortest(cfg, dict.fromkeys(untypable(cfg), _UNTYPABLE_WEIGHT))
