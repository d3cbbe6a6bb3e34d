"""How precedence settles a shift/reduce conflict, exactly as in Bison. It never settles a reduce/reduce conflict."""

from typing import NamedTuple

from grammar_core.analysis.cfg import Cfg
from grammar_core.base.bits import Bits
from grammar_core.model.grammar import Associativity


class Ruling(NamedTuple):
    """What precedence says to each token that competes with one production. It says nothing to the others."""

    shift: Bits = 0
    reduce: Bits = 0
    error: Bits = 0
    """`%nonassoc` drops both actions."""

    def on(self, tokens: Bits) -> "Ruling":
        return Ruling(self.shift & tokens, self.reduce & tokens, self.error & tokens)


class Rulings:
    SILENT = Ruling()
    """The ruling for a production without precedence."""

    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg
        levels: dict[int, dict[Associativity, Bits]] = {}
        for terminal, token in cfg.tokens.items():
            if token.precedence:
                level = levels.setdefault(token.precedence.level, dict.fromkeys(Associativity, 0))
                level[token.precedence.associativity] |= 1 << terminal
        self._by_level = {}
        self.ranked: Bits = sum(sum(level.values()) for level in levels.values())
        """The tokens that have a precedence."""
        looser, tighter = 0, self.ranked
        for number, level in sorted(levels.items()):
            tighter -= sum(level.values())
            self._by_level[number] = Ruling(
                tighter | level[Associativity.RIGHT], looser | level[Associativity.LEFT], level[Associativity.NONASSOC]
            )
            looser += sum(level.values())

    def of(self, production: int) -> Ruling:
        token = self.cfg.precedence_token(production)
        precedence = None if token is None else self.cfg.token_precedence(token)
        return self._by_level[precedence.level] if precedence else self.SILENT
