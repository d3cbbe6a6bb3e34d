"""FOLLOW(X): the terminals that can come right after X in something derived from the start symbol."""

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.first import First
from grammar_core.base.bits import Bits


class Follow:
    def __init__(self, first: First, reachable: set[int]) -> None:
        self.first = first
        self.reachable = reachable
        self._afters: dict[int, dict[int, tuple[Bits, bool]]] = {}
        self._sets = Digraph(self._define)

    def __getitem__(self, symbol: int) -> Bits:
        return self._sets[symbol]

    def places(self, symbol: int) -> list[tuple[int, tuple[int, ...]]]:
        """Each reachable production that uses `symbol`, with what comes after it there."""
        cfg = self.first.cfg
        return [
            (production, cfg.bodies[production][place + 1 :])
            for production in self._users(symbol)
            for place, used in enumerate(cfg.bodies[production])
            if used == symbol
        ]

    def _define(self, symbol: int) -> tuple[Bits, list[int]]:
        """For each A → α X β, FOLLOW(X) includes FIRST(β), and FOLLOW(A) too if β is nullable."""
        cfg = self.first.cfg
        terminals, included = 0, []
        for production in self._users(symbol):
            after, may_end = self._after(production)[symbol]
            terminals |= after
            if may_end:
                included.append(cfg.heads[production])
        return terminals, included

    def _after(self, production: int) -> dict[int, tuple[Bits, bool]]:
        """For each symbol of a production: FIRST(β) over all its places, and whether some β is nullable."""
        if production not in self._afters:
            first, found = self.first, dict[int, tuple[Bits, bool]]()
            tokens, may_end = 0, True
            for symbol in reversed(first.cfg.bodies[production]):
                known = found.get(symbol)
                found[symbol] = (tokens | known[0], may_end or known[1]) if known else (tokens, may_end)
                if symbol not in first.nullable:
                    tokens, may_end = 0, False
                tokens |= first[symbol]
            self._afters[production] = found
        return self._afters[production]

    def _users(self, symbol: int) -> list[int]:
        cfg = self.first.cfg
        users = cfg.uses[symbol] if symbol > cfg.accept else [p for p in cfg.productions if symbol in cfg.bodies[p]]
        return [production for production in dict.fromkeys(users) if cfg.heads[production] in self.reachable]
