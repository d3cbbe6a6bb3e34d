"""Proposes sentences that each go through as many wanted productions as fit into a given length."""

from collections.abc import Iterable, Iterator
from random import Random

from grammar_core.analysis.cfg import Cfg, Symbols
from grammar_core.base.best_first import BestFirst
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived
from grammar_core.coverage.parts import Part
from grammar_core.generation.part_grammar import DOUBTFUL, PartGrammar
from grammar_core.sentences.derivations import LONGEST, Derivations, Turn, inward

_Route = tuple[tuple[int, int], ...]
"""A way down from a rule: productions, each with the position at which the way goes on."""


class Packer:
    def __init__(self, grammar: PartGrammar, parts: Iterable[Part], random: Random) -> None:
        self._grammar, self._derivations = grammar, grammar.derivations
        self._cfg = cfg = grammar.cfg
        self._targets = [own for part in parts for own in grammar.productions[part] if self._is_light(own, part)]
        self._wanted: dict[int, dict[int, None]] = {}
        """The productions of each rule whose parts no sentence has yet."""
        for production in random.sample(self._targets, len(self._targets)):
            self._wanted.setdefault(self._cfg.heads[production], {})[production] = None
        self._distances: dict[int, int] = {}
        """For some rules, the fewest tokens that a route to something wanted can still add."""
        self._routes: dict[int, tuple[int, _Route, int]] = {}
        self._room = 0
        self._lists = {cfg.heads[own]: own for own in reversed(cfg.productions) if _adds_item(cfg, own)}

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
            if (symbol := pending.pop()) < 0:
                pending += reversed(self._further_item(~symbol))
            elif symbol < cfg.accept:
                tokens.append(symbol)
            elif route := self._to_wanted(symbol):
                pending += reversed(self._follow(route))
            else:
                tokens += self._derivations.shortest.sentence((symbol,), LONGEST + 1)
        return tuple(tokens)

    def _follow(self, route: _Route) -> list[int]:
        """The symbols that a route derives. Its parts are no longer wanted.

        Where a list could have more items, the symbols have the complement of the production that adds one.
        """
        before, after = list[int](), list[int]()
        for production, at in route:
            body, part = self._cfg.bodies[production], self._grammar.parts[production]
            for twin in self._grammar.productions[part] if part else ():
                self._wanted.get(self._cfg.heads[twin], {}).pop(twin, None)
            if (longer := self._lists.get(head := self._cfg.heads[production])) is not None and head not in body:
                (after if self._cfg.bodies[longer][0] == head else before).append(~longer)
            before += body if at < 0 else body[:at]
            after += () if at < 0 else body[:at:-1]
        return before + after[::-1]

    def _further_item(self, production: int) -> list[int]:
        """The symbols that make a list longer, if they lead to something wanted and there is room."""
        cfg, head = self._cfg, self._cfg.heads[production]
        item = [symbol for symbol in cfg.bodies[production] if symbol != head]
        extra = self._derivations.shortest.length_of(item)
        self._room -= extra
        for at, symbol in enumerate(item):
            if symbol > cfg.accept and (route := self._to_wanted(symbol)):
                return [*item[:at], *self._follow(route), *item[at + 1 :], ~production]
        self._room += extra
        return []

    def _to_wanted(self, rule: int) -> _Route:
        """A route to a wanted production that there is room for. It takes that room."""
        if self._distances.get(rule, 0) > self._room:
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
        """Finds the nearest rule that has a wanted production, by A*. Each search raises the estimates for the next."""
        distances, search, seen = self._distances, BestFirst[int, tuple[int, int, _Route]](), []
        search.add(0, (rule, 0, ()), key=rule)
        bound, is_found = self._room + 1, False
        for _, (symbol, extra, route) in search.take():
            if is_found := bool(self._wanted.get(symbol)):
                self._routes[rule], bound = (extra, route, symbol), extra
                break
            seen.append((symbol, extra))
            for inner, (more, production, at) in _below(self._derivations, symbol).items():
                if (estimate := extra + more + distances.get(inner, 0)) <= self._room:
                    search.add(estimate, (inner, extra + more, (*route, (production, at))), key=inner)
        for symbol, extra in seen:
            distances[symbol] = max(distances.get(symbol, 0), bound - extra)
        return is_found


@derived
def _below(derivations: Derivations, rule: int) -> dict[int, Turn]:
    """The rules in a rule's productions, each at its place in the shortest."""
    cfg, below = derivations.cfg, dict[int, Turn]()
    for option in inward(derivations, rule):
        for at, symbol in enumerate(cfg.bodies[option.production]):
            if symbol > cfg.accept and symbol not in below:
                below[symbol] = option._replace(position=at)
    return below


def _adds_item(cfg: Cfg, production: int) -> bool:
    head, body = cfg.heads[production], cfg.bodies[production]
    has_item = any(symbol > cfg.accept and symbol != head for symbol in body)
    return has_item and body.count(head) == 1 and head in (body[0], body[-1])
