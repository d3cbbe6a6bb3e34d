"""The shortest sentences of a rule: Knuth's algorithm, as in `shortest.py`, keeping several for each symbol.

A sentence among a rule's n shortest needs only the n shortest of each symbol in its bodies, so the search always ends.
"""

from collections import defaultdict
from collections.abc import Container
from typing import NamedTuple

from grammar_core.analysis.cfg import Cfg, Symbols
from grammar_core.analysis.nullable import without_tokens
from grammar_core.base.best_first import BestFirst
from grammar_core.base.derived import bare_copy

_Task = tuple[int, int, Symbols, int]
"""A production, a dot, a sentence of the symbols before the dot, and which sentence of the next symbol to add."""


class FoundSentences(NamedTuple):
    sentences: list[Symbols]
    lacks_longer: bool
    """Whether there are fewer than were asked for because the rest are too long."""


def shortest_sentences(cfg: Cfg, symbol: int, most: int, longest: int) -> FoundSentences:
    """The `most` shortest sentences of `symbol` that have at most `longest` tokens, and no `error` token."""
    search = _SentenceSearch(without_tokens(cfg, [cfg.error_token]), most, longest)
    search.predict(symbol)
    for _, task in search.tasks.take():
        if len(search.found[symbol]) >= most:
            break
        search.step(*task)
    return FoundSentences(search.found[symbol], search.met_longer and len(search.found[symbol]) < most)


def shortest_through(cfg: Cfg, productions: Container[int], most: int, longest: int) -> list[Symbols]:
    """The shortest sentences that can use one of the productions. Each rule gets a twin that has to use one."""
    twins, offset = bare_copy(cfg), len(cfg.names)
    twins.names, twins.heads, twins.bodies = cfg.names * 2, list(cfg.heads), list(cfg.bodies)
    twins.alternatives = [*cfg.alternatives, *([] for _ in cfg.names)]
    for production in cfg.productions:
        head, body = cfg.heads[production] + offset, cfg.bodies[production]
        rules = (at for at, symbol in enumerate(body) if symbol > cfg.accept)
        bodies = [(*body[:at], body[at] + offset, *body[at + 1 :]) for at in rules]
        for twin_body in [body] if production in productions else bodies:
            twins.alternatives[head].append(len(twins.heads))
            twins.heads.append(head)
            twins.bodies.append(twin_body)
    return shortest_sentences(twins, cfg.accept + offset, most, longest).sentences


class _SentenceSearch:
    def __init__(self, cfg: Cfg, most: int, longest: int) -> None:
        self.cfg, self.most, self.longest = cfg, most, longest
        self.met_longer = False
        """Every production can be finished, so a phrase that is too long shows that a whole sentence is too long."""
        self.found: dict[int, list[Symbols]] = {token: [(token,)] for token in range(cfg.accept)}
        self.seen: dict[object, set[Symbols]] = defaultdict(set)
        """The sentences that have been made for each rule, and for the symbols before each item's dot."""
        self.waiting: dict[int, list[_Task]] = defaultdict(list)
        self.tasks = BestFirst[int, _Task]()

    def predict(self, symbol: int) -> None:
        if symbol not in self.found:
            self.found[symbol] = []
            for production in self.cfg.alternatives[symbol]:
                self.tasks.add(0, (production, -1, (), 0))

    def step(self, production: int, dot: int, before: Symbols, index: int) -> None:
        body, head = self.cfg.bodies[production], self.cfg.heads[production]
        sentence = before + self.found[body[dot]][index] if dot >= 0 else ()
        seen = self.seen[head if dot + 1 == len(body) else (production, dot)]
        if len(seen) == self.most:
            return
        if dot >= 0:
            self._plan(production, dot, before, index + 1)
        if sentence in seen:
            return
        seen.add(sentence)
        if dot + 1 < len(body):
            self.predict(body[dot + 1])
            self._plan(production, dot + 1, sentence, 0)
        else:
            self.found[head].append(sentence)
            for task in self.waiting.pop(head, ()):
                self._plan(*task)

    def _plan(self, production: int, dot: int, before: Symbols, index: int) -> None:
        symbol = self.cfg.bodies[production][dot]
        if index == len(self.found[symbol]):
            self.waiting[symbol].append((production, dot, before, index))
        elif (length := len(before) + len(self.found[symbol][index])) <= self.longest:
            self.tasks.add(length, (production, dot, before, index))
        else:
            self.met_longer = True
