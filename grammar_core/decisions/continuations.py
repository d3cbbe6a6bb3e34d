"""The tokens with which a complete sentence of a symbol can go on, and so become a longer sentence of it."""

from collections.abc import Iterator
from itertools import accumulate

from grammar_core.analysis.cfg import Cfg, Symbols
from grammar_core.analysis.digraph import Digraph
from grammar_core.base.bits import Bits, bits_of, union
from grammar_core.base.reachability import reached_from
from grammar_core.decisions.symbols import SymbolFacts
from grammar_core.parsing.token_roles import unquoted

_BRACKETS = ("()", "[]", "{}")


class Continuations:
    """The answer may have too many tokens, but never too few.

    It has each token that can come right after a last token of the symbol, inside the symbol and outside all brackets.
    """

    def __init__(self, symbols: SymbolFacts) -> None:
        self.symbols, self.cfg = symbols, symbols.cfg
        self.brackets = dict(_balanced_brackets(self.cfg))
        """What each bracket adds to the depth."""
        self.last = Digraph[int](self._define_last)
        self._insides: dict[int, tuple[list[int], dict[Bits, Bits]]] = {}
        self._found: dict[int, tuple[Bits, Bits]] = {}

    def of(self, symbol: int) -> tuple[Bits, Bits]:
        """The tokens, and the nonterminals that they depend on."""
        if symbol not in self._found:
            inner, last = reached_from([symbol], lambda outer: self._inside(outer)[0]), self.last[symbol]
            seams = (seam for nonterminal in inner for seam in self._inside(nonterminal)[1].items())
            tokens = union(after for before, after in seams if before & last)
            own = self.symbols.first[symbol] if self.symbols.is_nullable[symbol] else 0
            self._found[symbol] = tokens | own, bits_of(inner)
        return self._found[symbol]

    def _inside(self, nonterminal: int) -> tuple[list[int], dict[Bits, Bits]]:
        """Outside brackets: the nonterminals in its alternatives, and for each set of last tokens what can follow."""
        if nonterminal not in self._insides:
            cfg, inner, seams = self.cfg, list[int](), dict[Bits, Bits]()
            for body in (cfg.bodies[production] for production in cfg.alternatives[nonterminal]):
                for place, (symbol, depth) in enumerate(zip(body, self._depths(body), strict=True), 1):
                    if not depth and symbol > cfg.accept:
                        inner.append(symbol)
                    if not depth and place < len(body):
                        last = self.last[symbol]
                        seams[last] = seams.get(last, 0) | self.symbols.first_of(body[place:])
            self._insides[nonterminal] = inner, seams
        return self._insides[nonterminal]

    def _depths(self, body: Symbols) -> Iterator[int]:
        return accumulate(self.brackets.get(symbol, 0) for symbol in body)

    def _define_last(self, symbol: int) -> tuple[Bits, list[int]]:
        cfg = self.cfg
        if symbol < cfg.accept:
            return 1 << symbol, []
        bodies = (cfg.bodies[production] for production in cfg.alternatives[symbol])
        return 0, [last for body in bodies for last in self.symbols.sets.first.corners(reversed(body))]


def _balanced_brackets(cfg: Cfg) -> Iterator[tuple[int, int]]:
    """The pairs that each production closes as often as it opens them, and never before."""
    tokens = {unquoted(token.alias or token.name): number for number, token in cfg.tokens.items()}
    for opening, closing in ((tokens.get(pair[0]), tokens.get(pair[1])) for pair in _BRACKETS):
        if opening and closing:
            steps = {opening: 1, closing: -1}
            bodies = (
                body for body in map(cfg.bodies.__getitem__, cfg.productions) if opening in body or closing in body
            )
            depths = ([*accumulate(steps.get(symbol, 0) for symbol in body)] for body in bodies)
            if all(min(own) == own[-1] == 0 for own in depths):
                yield from steps.items()
