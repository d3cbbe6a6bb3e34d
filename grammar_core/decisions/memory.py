"""Keeps the results of searches through the edits that change no rule that they consulted."""

from collections.abc import Hashable, Iterator
from typing import Generic, TypeVar

from grammar_core.base.bits import Bits, members, union
from grammar_core.decisions.contexts import DecisionContexts
from grammar_core.decisions.continuations import Continuations

Result = TypeVar("Result")


class SearchMemory(Generic[Result]):
    """It belongs to one version. A result must name no symbol by its number, since edits renumber them."""

    def __init__(
        self, contexts: DecisionContexts, continuations: Continuations, earlier: "SearchMemory[Result] | None"
    ) -> None:
        cfg = contexts.cfg
        self._rule_of = [cfg.names[cfg.owner(symbol)] for symbol in range(len(cfg.names))]
        self._readings = _readings(contexts, continuations)
        self._bits: dict[str, Bits] = {}
        self._results: dict[Hashable, tuple[Bits, Result]] = {}
        """Each with the rules that it consulted."""
        if earlier and len(earlier._bits) < 2 * len(self._readings):  # or else most are names that have gone
            self._bits = {**earlier._bits}
            readings = earlier._readings
            changed = union(bit for rule, bit in self._bits.items() if readings.get(rule) != self._readings.get(rule))
            self._results = {key: kept for key, kept in earlier._results.copy().items() if not kept[0] & changed}
        for rule in self._readings:
            self._bits.setdefault(rule, 1 << len(self._bits))

    def recall(self, key: Hashable) -> Result | None:
        return self._results[key][1] if key in self._results else None

    def keep(self, key: Hashable, result: Result, consulted: Bits) -> None:
        """`consulted` are the nonterminals whose alternatives or uses the search has read."""
        self._results[key] = union(self._bits[self._rule_of[symbol]] for symbol in members(consulted)), result


def _readings(contexts: DecisionContexts, continuations: Continuations) -> dict[str, list[object]]:
    """For each rule, all that a search can learn from its nonterminals' alternatives and uses."""
    cfg, symbols = contexts.cfg, contexts.symbols
    nonterminals = [symbol for symbol in cfg.nonterminals if cfg.alternatives[symbol]]
    readings: dict[str, list[object]] = {}
    facts: dict[int, object] = {token: (token, cfg.aliased.names[token]) for token in range(cfg.accept)}
    for symbol in nonterminals:
        rule = cfg.names[cfg.owner(symbol)]
        own = readings.setdefault(rule, [])
        facts[symbol] = (rule, len(own), *_facts_of(symbol, contexts, continuations))
        own.append(facts[symbol])
    productions = {
        production: (
            facts[cfg.heads[production]],
            production in cfg.guarded,
            [(facts[used], symbols.length[used], continuations.brackets.get(used)) for used in cfg.bodies[production]],
        )
        for production in cfg.productions
    }
    for symbol in nonterminals:
        seen = (cfg.alternatives[symbol], cfg.uses[symbol])
        readings[cfg.names[cfg.owner(symbol)]] += ([productions[production] for production in own] for own in seen)
    return readings


def _facts_of(symbol: int, contexts: DecisionContexts, continuations: Continuations) -> Iterator[object]:
    symbols = contexts.symbols
    lists = symbols.first, symbols.follow, symbols.is_nullable, symbols.is_token_set, symbols.height
    yield from (own[symbol] for own in lists)
    yield from (symbols.longest.get(symbol), symbols.can_end_input([symbol]), contexts.cfg.names[symbol])
    yield from (contexts.lengths[symbol], contexts.tails[symbol], continuations.last[symbol])
