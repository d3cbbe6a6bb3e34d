"""Proposes sentences that each go through as many wanted productions as fit into a given length."""

from collections.abc import Iterable, Iterator
from random import Random

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.best_first import BestFirst
from grammar_core.base.budget import checkpoint
from grammar_core.coverage.parts import Part
from grammar_core.generation.part_grammar import DOUBTFUL, PartGrammar
from grammar_core.sentences.derivations import LONGEST, inward

_Route = tuple[tuple[int, int], ...]
"""A way down from a rule: productions, each with the position at which the way goes on."""


class Packer:
    def __init__(self, grammar: PartGrammar, parts: Iterable[Part], random: Random) -> None:
        self._grammar, self._cfg, self._derivations = grammar, grammar.cfg, grammar.derivations
        self._targets = [own for part in parts for own in grammar.productions[part] if self._is_light(own, part)]
        self._wanted: dict[int, dict[int, None]] = {}
        """The productions of each rule whose parts no sentence has yet."""
        for production in random.sample(self._targets, len(self._targets)):
            self._wanted.setdefault(self._cfg.heads[production], {})[production] = None
        self._barren: set[int] = set()
        """The rules that lead to nothing wanted."""
        self._routes: dict[int, tuple[int, _Route, int]] = {}
        self._room = 0

    def sentences(self, size: int) -> Iterator[Symbols]:
        """Each has at most `size` tokens, unless its first production needs more. Together they have all the parts."""
        cfg, derivations = self._cfg, self._derivations
        for target in sorted(self._targets, key=lambda target: derivations.least(target) // DOUBTFUL):
            if target in self._wanted[cfg.heads[target]]:
                checkpoint()
                route = [(target, -1)]
                while (head := cfg.heads[route[-1][0]]) != cfg.accept:
                    route.append(derivations.users[head])
                self._room = size - derivations.least(target) % DOUBTFUL
                yield self._filled(tuple(reversed(route)))

    def _is_light(self, production: int, part: Part) -> bool:
        """Whether it needs no more predicates and barred tokens than its part does."""
        return self._derivations.least(production) // DOUBTFUL == self._grammar.least(part) // DOUBTFUL

    def _filled(self, route: _Route) -> Symbols:
        cfg, tokens, pending = self._cfg, list[int](), self._follow(route)[::-1]
        while pending and len(tokens) <= LONGEST:
            if (symbol := pending.pop()) < cfg.accept:
                tokens.append(symbol)
            elif route := self._to_wanted(symbol):
                pending += reversed(self._follow(route))
            else:
                tokens += self._derivations.shortest.sentence((symbol,), LONGEST + 1)
        return tuple(tokens)

    def _follow(self, route: _Route) -> list[int]:
        """The symbols that a route derives. Its parts are no longer wanted."""
        before, after = list[int](), list[int]()
        for production, at in route:
            body, part = self._cfg.bodies[production], self._grammar.parts[production]
            for twin in self._grammar.productions[part] if part else ():
                self._wanted.get(self._cfg.heads[twin], {}).pop(twin, None)
            before += body if at < 0 else body[:at]
            after += () if at < 0 else body[:at:-1]
        return before + after[::-1]

    def _to_wanted(self, rule: int) -> _Route:
        """A route to a wanted production that there is room for. It takes that room."""
        if rule in self._barren:
            return ()
        if not (rule in self._routes and self._wanted[self._routes[rule][2]]) and not self._find_route(rule):
            return ()
        extra, route, goal = self._routes[rule]
        extra -= self._derivations.shortest.lengths[goal]
        for production in self._wanted[goal]:
            if (needed := extra + self._derivations.lengths[production]) <= self._room:
                self._room -= needed
                return (*route, (production, -1))
        return ()

    def _find_route(self, rule: int) -> bool:
        """Finds the nearest rule that has a wanted production, by Dijkstra's algorithm."""
        cfg, search, seen = self._cfg, BestFirst[int, tuple[int, _Route]](), []
        search.add(0, (rule, ()), key=rule)
        for extra, (symbol, route) in search.take():
            if self._wanted.get(symbol):
                self._routes[rule] = extra, route, symbol
                return True
            seen.append(symbol)
            for more, production, _ in inward(self._derivations, symbol):
                for at, inner in enumerate(cfg.bodies[production]):
                    if inner > cfg.accept and inner not in self._barren:
                        search.add(extra + more, (inner, (*route, (production, at))), key=inner)
        self._barren.update(seen)
        return False
