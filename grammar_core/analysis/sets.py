"""The basic sets of one plain grammar, each computed when first asked for."""

from grammar_core.analysis.cfg import END, Cfg
from grammar_core.analysis.first import First
from grammar_core.analysis.follow import Follow
from grammar_core.analysis.nullable import nullable, productive
from grammar_core.analysis.reachable import reachable
from grammar_core.base.bits import Bits
from grammar_core.base.lazy import lazy


class Sets:
    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg

    @lazy
    def nullable(self) -> set[int]:
        return nullable(self.cfg)

    @lazy
    def productive(self) -> set[int]:
        return productive(self.cfg)

    @lazy
    def reachable(self) -> set[int]:
        return reachable(self.cfg)

    @lazy
    def first(self) -> First:
        return First(self.cfg, self.nullable)

    @lazy
    def follow(self) -> Follow:
        return Follow(self.first, self.reachable)

    def select(self, production: int) -> Bits:
        """The next tokens on which an LL(1) parser picks a production."""
        body = self.cfg.bodies[production]
        after = self.follow[self.cfg.heads[production]] if self.nullable.issuperset(body) else 0
        return self.first.of(body) | after

    @lazy
    def useful(self) -> "Sets":
        """The grammar without its unproductive rules, and then without the rules that are no longer reachable."""
        cfg, everything = self.cfg, len(self.cfg.nonterminals)
        if len(self.productive) == everything == len(self.reachable):
            return self
        barren = set(cfg.nonterminals) - self.productive
        cfg = cfg.keeping(production for production in cfg.productions if barren.isdisjoint(cfg.bodies[production]))
        reached = reachable(cfg)
        return Sets(cfg.keeping(production for production in cfg.productions if cfg.heads[production] in reached))

    @lazy
    def augmented(self) -> "Sets":
        """The grammar that an LR automaton is built for."""
        cfg = self.useful.cfg
        if cfg.stand_in is None or not cfg.alternatives[cfg.stand_in]:
            return self.useful
        (own,) = cfg.alternatives[cfg.stand_in]
        cfg = cfg.keeping(production for production in cfg.productions if production != own)
        cfg.bodies = [(cfg.bodies[own][0], END), *cfg.bodies[1:]]
        cfg.origins = [cfg.origins[own], *cfg.origins[1:]]
        cfg.names = [*cfg.names[: cfg.accept], cfg.names[cfg.heads[own]], *cfg.names[cfg.accept + 1 :]]
        return Sets(cfg)
