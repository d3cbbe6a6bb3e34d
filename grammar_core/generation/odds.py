"""How likely a random sentence is to take each production, so that it fills its size and all of the grammar comes up.

A symbol's surplus is the number of tokens that it may have beyond those of its shortest sentence.
"""

from collections import Counter
from itertools import accumulate
from math import sqrt
from random import Random
from typing import NamedTuple

from grammar_core.analysis.cfg import END, Cfg, Symbols
from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.finite import finite_nonterminals
from grammar_core.base.bits import Bits, bits_of
from grammar_core.model.inputs import CannotRun
from grammar_core.sentences.shortest import Shortest

LARGEST_ITEM = 100
"""The most surplus for one item of a list. So a larger sentence has longer lists, and is no harder to parse."""
_TEMPER = 0.75
"""Below 1, so that hundreds of keywords do not crowd out the one alternative beside them."""
_OPERATOR_CLAIM = 0.05
"""In `a (op a)*`, the loop claims little, or a ladder of such rules would leave nothing to its lowest rung."""
_UNBOUNDED = 10**12


class WeighedBody(NamedTuple):
    body: Symbols
    extra: int
    """The surplus that the body's shortest sentence takes."""
    capacity: int
    """The most surplus that the body can take."""
    weight: float


class Odds:
    """Left recursion takes no stack, so `A → A x | y` is grown from left to right, as `A → y A'` and `A' → x A' | ε`.

    The number of `A'` is that of `A`, negated.
    """

    def __init__(self, cfg: Cfg, longest: int) -> None:
        """Raises `CannotRun` if each sentence has more than `longest` tokens."""
        self.cfg, self.shortest = cfg, Shortest(cfg)
        if self.shortest.lengths[cfg.accept] > longest:
            raise CannotRun(f"The shortest sentence has more than {longest:,} tokens.")
        self.least = Counter(self.shortest.lengths)
        self.ends = self.shortest.sentence((cfg.accept,), self.least[cfg.accept] + 1).count(END)
        """The end markers in the shortest sentence. They count as tokens, or `EOF` would end every short line."""
        self._most = dict.fromkeys(range(cfg.accept), 1)
        for rule in finite_nonterminals(cfg):
            self._most[rule] = max((self._longest(cfg.bodies[own]) for own in cfg.alternatives[rule]), default=0)
        self._breadth, weights = _breadths(cfg), _weights(cfg)
        masses = (sum(weights.get(production, 0) for production in own) for own in cfg.alternatives)
        self._claims = [breadth * mass**_TEMPER for breadth, mass in zip(self._breadth, masses, strict=True)]
        self.expansions: dict[int, list[WeighedBody]] = {}
        for production, weight in weights.items():
            head, body = cfg.heads[production], cfg.bodies[production]
            if body[:1] == (head,):
                if len(body) > 1:
                    self._add(-head, (*body[1:], -head), weight)
            else:
                self._add(head, body, weight)
        for tail in [symbol for symbol in self.expansions if symbol < 0]:
            self._add(tail, (), sqrt(len(self.expansions[tail])))
            for first in self.expansions.pop(-tail):
                self._add(-tail, (*first.body, tail), first.weight)
        self._horizons = {
            symbol: max(LARGEST_ITEM, *(way.extra for way in ways)) for symbol, ways in self.expansions.items()
        }
        self._sums: dict[tuple[int, int, bool], list[float]] = {}

    def _add(self, head: int, body: Symbols, weight: float) -> None:
        extra = sum(self.least[symbol] for symbol in body) - self.least[head]
        self.expansions.setdefault(head, []).append(
            WeighedBody(body, extra, self._longest(body) - self.least[head], weight)
        )

    def _longest(self, body: Symbols) -> int:
        return min(sum(self._most.get(symbol, _UNBOUNDED) for symbol in body), _UNBOUNDED)

    def capacity(self, symbol: int) -> int:
        return self._most.get(symbol, _UNBOUNDED) - self.least[symbol]

    def choose(self, symbol: int, surplus: int, must_fill: bool, random: Random) -> WeighedBody:
        """One that fits. It is less likely if it cannot use the surplus, and with `must_fill` far less."""
        ways, surplus = self.expansions[symbol], min(surplus, self._horizons[symbol])
        if (key := (symbol, surplus, must_fill)) not in self._sums:
            fits = (min((way.capacity + 1) / (surplus + 1), 1) ** (6 if must_fill else 0.5) for way in ways)
            odds = (way.weight * fit * (way.extra <= surplus) for way, fit in zip(ways, fits, strict=True))
            self._sums[key] = list(accumulate(odds))
        return random.choices(ways, cum_weights=self._sums[key])[0]

    def shares(self, body: Symbols, surplus: int, must_fill: bool, random: Random) -> list[int]:
        """Deals a surplus out unevenly. A symbol that leads to more of the grammar tends to get more."""
        claims = [
            self._claims[abs(symbol)] * min(self.capacity(symbol) / surplus, 1) * (random.random() + 0.01) ** 2
            for symbol in body
        ]
        is_rung = len(body) == 2 and not must_fill and not self.least[body[1]]
        if is_rung and self._breadth[body[0]] > 0.9 * self._breadth[abs(body[1])]:
            claims[1] *= _OPERATOR_CLAIM
        if not (total := sum(claims)):
            return [0] * len(body)
        shares = [int(surplus * claim / total) for claim in claims]
        shares[claims.index(max(claims))] += surplus - sum(shares)
        return shares


def _breadths(cfg: Cfg) -> list[float]:
    """For each symbol, the root of the number of productions that it leads to."""

    def define(symbol: int) -> tuple[Bits, list[int]]:
        own = cfg.alternatives[symbol]
        return bits_of(own), [inner for production in own for inner in cfg.bodies[production]]

    reached = Digraph(define)
    return [sqrt(reached[symbol].bit_count()) for symbol in range(len(cfg.names))]


def _weights(cfg: Cfg) -> dict[int, float]:
    """A production weighs more if it is the nearest way to many others. Several such ways share that credit."""
    levels, rules, ways_in = {cfg.accept: 0}, [cfg.accept], dict[int, list[int]]()
    for rule in rules:
        for production in cfg.alternatives[rule]:
            for symbol in cfg.bodies[production]:
                if symbol > cfg.accept and levels.setdefault(symbol, levels[rule] + 1) > levels[rule]:
                    rules += [symbol] * (symbol not in ways_in)
                    ways_in.setdefault(symbol, []).append(production)
    credits = {production: 1.0 for rule in rules for production in cfg.alternatives[rule]}
    for rule in reversed(rules[1:]):
        credit = sum(credits[production] for production in cfg.alternatives[rule]) / len(ways_in[rule])
        for production in ways_in[rule]:
            credits[production] += credit
    return {production: credit**_TEMPER for production, credit in credits.items()}
