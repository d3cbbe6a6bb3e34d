"""The sentences that go through a production, each given by how it differs from the shortest one.

A sentence is grown from the production outwards. At each junction it chooses a production for a rule, or a place where
the rule so far is used. The first option at each gives the shortest sentence, and any other adds a known length. So
all sentences can be listed by length, as Eppstein lists the paths of a graph by their sidetracks (1998).
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import Symbols
from grammar_core.base.best_first import BestFirst
from grammar_core.base.derived import Owner, derived
from grammar_core.sentences.shortest import Shortest

LONGEST = 2_000
"""A longer sentence is cut off just after this many tokens."""
_MOST_JUNCTIONS = 2_000
"""A rule that is empty can still have a huge tree."""

Sidetracks: TypeAlias = tuple[tuple[int, int], ...]
"""The junctions at which a derivation does not take the first option, in order, each with the option that it takes."""


class Turn(NamedTuple):
    extra: int
    """How much longer it makes the sentence than the first option does."""
    production: int
    position: int = -1
    """On the way outwards, where the rule stands in the production."""


Route: TypeAlias = tuple[Turn, ...]


class Derivation(NamedTuple):
    sentence: Symbols
    junctions: list[list[Turn]]
    spine: list[int]
    """The productions from the given one to the start."""


class Derivations(Owner):
    def __init__(self, shortest: Shortest) -> None:
        self.cfg = cfg = shortest.cfg
        self.shortest = shortest
        self.lengths = {production: shortest.length_of(cfg.bodies[production]) for production in cfg.productions}
        self.around: dict[int, int] = {}
        """For each rule that the start leads to, the length of its shortest context."""
        self.users: dict[int, tuple[int, int]] = {}
        """The production and the position at which the rule stands in that context."""
        search = BestFirst[int, tuple[int, int, int]]()
        search.add(0, (cfg.accept, -1, -1))
        for length, (rule, user, position) in search.take():
            self.around[rule], self.users[rule] = length, (user, position)
            for production in cfg.alternatives[rule]:
                for at, symbol in enumerate(cfg.bodies[production]):
                    if symbol > cfg.accept:
                        rest = self.lengths[production] - shortest.lengths[symbol]
                        search.add(length + rest, (symbol, production, at), key=symbol)

    def is_used(self, production: int) -> bool:
        return self.cfg.heads[production] in self.around

    def least(self, production: int) -> int:
        """The length of the shortest sentence through a production."""
        return self.around[self.cfg.heads[production]] + self.lengths[production]

    def by_length(self, productions: Iterable[int]) -> Iterator[tuple[int, Derivation]]:
        """Every derivation through one of the productions, with its length. The stream may be endless."""
        search = BestFirst[tuple[int, int], tuple[int, Sidetracks]]()
        for production in productions:
            search.add((self.least(production), 0), (production, ()))
        for (length, ranks), (production, sidetracks) in search.take():
            derivation = self.derive(production, sidetracks)
            yield length, derivation
            last, rank = sidetracks[-1] if sidetracks else (-1, 0)
            if sidetracks and rank + 1 < len(options := derivation.junctions[last]):
                longer = length + options[rank + 1].extra - options[rank].extra
                search.add((longer, ranks + 1), (production, (*sidetracks[:-1], (last, rank + 1))))
            for later, options in enumerate(derivation.junctions[last + 1 :], last + 1):
                search.add((length + options[1].extra, ranks + 1), (production, (*sidetracks, (later, 1))))

    def surroundings(self, productions: Iterable[int]) -> Iterator[tuple[int, int, Route]]:
        """A way outwards through each place where a production's rule, or a rule around it, is used.

        Each has the length of its shortest sentence, the production and the route. They come by length.
        """
        search, heads, seen = BestFirst[int, tuple[int, Route]](), self.cfg.heads, {self.cfg.accept}
        for production in productions:
            search.add(self.least(production), (production, ()))
        for length, (production, route) in search.take():
            yield length, production, route
            if (rule := heads[route[-1].production if route else production]) not in seen:
                seen.add(rule)
                for option in outward(self, rule):
                    search.add(length + option.extra, (production, (*route, option)))

    def derive(self, production: int, sidetracks: Sidetracks = (), route: Route = ()) -> Derivation:
        """`route` has the first steps outwards."""
        cfg, ranks, junctions = self.cfg, dict(sidetracks), list[list[Turn]]()

        def choose(options: list[Turn]) -> Turn:
            if len(options) == 1:
                return options[0]
            junctions.append(options)
            return options[ranks.get(len(junctions) - 1, 0)]

        def expanded(symbols: Symbols) -> list[int]:
            tokens, pending = list[int](), list(reversed(symbols))
            for _ in range(10 * _MOST_JUNCTIONS):
                if not pending or len(junctions) >= _MOST_JUNCTIONS:
                    break
                if (symbol := pending.pop()) < cfg.accept:
                    tokens.append(symbol)
                else:
                    pending += reversed(cfg.bodies[choose(inward(self, symbol)).production])
            return [*tokens, *self.shortest.sentence(pending[::-1], LONGEST + 1)] if pending else tokens

        tokens, spine, steps = expanded(cfg.bodies[production]), [production], iter(route)
        while (head := cfg.heads[spine[-1]]) != cfg.accept and len(tokens) <= LONGEST:
            _, user, at = next(steps, None) or choose(outward(self, head))
            if len(body := cfg.bodies[user]) > 1:
                tokens = expanded(body[:at]) + tokens + expanded(body[at + 1 :])
            spine.append(user)
        return Derivation(tuple(tokens[: LONGEST + 1]), junctions, spine)


@derived
def inward(derivations: Derivations, rule: int) -> list[Turn]:
    """The rule's productions, the shortest first."""
    shortest, lengths = derivations.shortest, derivations.lengths
    options = (Turn(lengths[own] - shortest.lengths[rule], own) for own in derivations.cfg.alternatives[rule])
    return sorted(options, key=lambda option: (option.extra, option.production != shortest.productions[rule]))


@derived
def outward(derivations: Derivations, rule: int) -> list[Turn]:
    """The places where the rule is used, the one with the shortest context first."""
    cfg, least = derivations.cfg, derivations.around[rule] + derivations.shortest.lengths[rule]
    options = (
        Turn(derivations.least(user) - least, user, at)
        for user in filter(derivations.is_used, dict.fromkeys(cfg.uses[rule]))
        for at, symbol in enumerate(cfg.bodies[user])
        if symbol == rule
    )
    return sorted(options, key=lambda option: (option.extra, option[1:] != derivations.users[rule]))
