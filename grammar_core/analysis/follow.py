"""FOLLOW(X): the terminals that can come right after X in something derived from the start symbol."""

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.first import First
from grammar_core.bits import Bits


class Follow:
    def __init__(self, first: First, reachable: set[int]) -> None:
        self.first = first
        self.reachable = reachable
        self._sets = Digraph(self._define)

    def __getitem__(self, symbol: int) -> Bits:
        return self._sets[symbol]

    def places(self, symbol: int) -> list[tuple[int, tuple[int, ...]]]:
        """Each reachable production that uses `symbol`, with what comes after it there."""
        cfg = self.first.cfg
        users = dict.fromkeys(cfg.uses[symbol]) if symbol > cfg.accept else cfg.productions
        return [
            (production, body[place + 1 :])
            for production in users
            if symbol in (body := cfg.bodies[production]) and cfg.heads[production] in self.reachable
            for place, used in enumerate(body)
            if used == symbol
        ]

    def _define(self, symbol: int) -> tuple[Bits, list[int]]:
        """For each A → α X β, FOLLOW(X) includes FIRST(β), and FOLLOW(A) too if β is nullable."""
        first = self.first
        terminals, included = 0, []
        for production, rest in self.places(symbol):
            if rest:
                terminals |= first.of(rest)
            if first.nullable.issuperset(rest):
                included.append(first.cfg.heads[production])
        return terminals, included
