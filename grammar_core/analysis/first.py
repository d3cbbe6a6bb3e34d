"""FIRST(α): the terminals that can begin a string derived from α. ε is in no set; ask `nullable` for that."""

from collections.abc import Iterable

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.digraph import Digraph
from grammar_core.base.bits import Bits


class First:
    def __init__(self, cfg: Cfg, nullable: set[int]) -> None:
        self.cfg = cfg
        self.nullable = nullable
        self._sets = Digraph(self._define)

    def __getitem__(self, symbol: int) -> Bits:
        return 1 << symbol if symbol < self.cfg.accept else self._sets[symbol]

    def of(self, symbols: Iterable[int]) -> Bits:
        found = 0
        for symbol in self.corners(symbols):  # mostly one, for which a loop is quicker than `union`
            found |= self[symbol]
        return found

    def corners(self, symbols: Iterable[int]) -> list[int]:
        """The symbols that can come first: all up to the first that is not nullable."""
        found = []
        for symbol in symbols:
            found.append(symbol)
            if symbol not in self.nullable:
                break
        return found

    def _define(self, nonterminal: int) -> tuple[Bits, list[int]]:
        """For each A → α X β with α nullable, FIRST(A) includes FIRST(X)."""
        accept, bodies, nullable = self.cfg.accept, self.cfg.bodies, self.nullable
        terminals, included = 0, []
        for production in self.cfg.alternatives[nonterminal]:
            for symbol in bodies[production]:
                if symbol < accept:
                    terminals |= 1 << symbol
                else:
                    included.append(symbol)
                if symbol not in nullable:
                    break
        return terminals, included
