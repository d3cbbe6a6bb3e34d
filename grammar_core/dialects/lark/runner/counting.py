"""Counts what the moves of Lark's parser have used of the written rules and terminals."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import chain
from typing import Any

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.lark.bodies import is_literal
from grammar_core.dialects.lark.runner.messages import SHIFT, Recording
from grammar_core.dialects.lark.runner.shapes import BodyShape, names_in
from grammar_core.model.grammar import Grammar, group_at, groups_in, rule_indexes, symbols_in
from grammar_core.model.sites import InRule
from grammar_core.parsing.unfolding import Body, BodyReading, Unfolding
from grammar_core.parsing.usage import SEVERAL, GrammarUsage
from grammar_core.syntax.source import Source


class _Rounds(list[list[Any]]):
    """The symbols of each round of one repetition. A symbol is a name, or the `_Rounds` of an inner repetition."""

    __slots__ = ("shape",)
    shape: frozenset[BodyShape]


def usage_in(recording: Recording, file: CheckedFile, start: str, is_scanned: bool) -> GrammarUsage:
    usage = _counter_of(file.analysis).usage(recording, start)
    usage.scanner_rules.update(_terminals(recording, file.source) if is_scanned else ())
    return usage


@derived
def _counter_of(analysis: Analysis) -> "_MoveCounter":
    return _MoveCounter(analysis.grammar)


class _MoveCounter:
    """Pairs Lark's productions with the written alternatives, once for all inputs."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._indexes = grammar, rule_indexes(grammar)
        self._namesakes = dict(_namesakes(grammar))
        self._unfolding = Unfolding(grammar, self._identity, self._stands_for)
        self._readings: dict[tuple[str | InRule, Body], BodyReading | None] = {}
        self._groups: dict[tuple[Hashable, InRule], bool] = {}

    def usage(self, recording: Recording, start: str) -> GrammarUsage:
        usage, productions = GrammarUsage(start), recording.productions
        moves = Counter(recording.moves)
        plain = {move for move in moves if move != SHIFT and productions[move].head}
        plain = {move for move in plain if all(isinstance(symbol, str) for symbol in productions[move].body)}
        bodies: Counter[tuple[str | InRule, Body]] = Counter()
        for move in plain:
            bodies[productions[move].head, productions[move].body] += moves[move]
        pending: list[tuple[str | InRule, list[Any]]] = [*_with_generated_rules(recording, plain)]
        for owner, symbols in pending:
            if _Rounds not in map(type, symbols):
                bodies[owner, tuple(symbols)] += 1
                continue
            repetitions = [symbol for symbol in symbols if type(symbol) is _Rounds]
            body = tuple([symbol.shape if type(symbol) is _Rounds else symbol for symbol in symbols])
            bodies[owner, body] += 1
            if reading := self._reading(owner, body):
                for site, rounds in zip(reading.repetitions, repetitions, strict=True):
                    usage.rounds[site, min(len(rounds), SEVERAL)] += 1
                    pending += [(site, one) for one in rounds]
        for (owner, body), times in bodies.items():
            if reading := self._reading(owner, body):
                reading.add_to(usage, times)
        return usage

    def _reading(self, owner: str | InRule, body: Body) -> BodyReading | None:
        """`owner` is the name of a rule, or the site of a repetition."""
        if (owner, body) not in self._readings:
            sites = map(InRule, self._indexes.get(self._identity(owner), ())) if isinstance(owner, str) else [owner]
            known = tuple(self._identity(symbol) if isinstance(symbol, str) else symbol for symbol in body)
            choices = chain.from_iterable(map(self._unfolding.choices, sites))
            self._readings[owner, body] = self._unfolding.reading(choices, known)
        return self._readings[owner, body]

    def _identity(self, name: str) -> str:
        return self._namesakes.get(name, name)

    def _stands_for(self, shape: Any, site: InRule) -> bool:
        """Whether a generated rule has the group's symbols, and each of its first rounds is one of the group's."""
        if (shape, site) not in self._groups:
            group = group_at(self._grammar, site)
            assert group
            written = {self._identity(name) for _, name in symbols_in(group.alternatives)}
            fits = written == set(map(self._identity, names_in((shape,))))
            if fits and not any((inner.most or 0) > 1 for _, inner in groups_in(group.alternatives)):
                fits = all(self._reading(site, body) for body in shape if body[:1] != ("",))
            self._groups[shape, site] = fits
        return self._groups[shape, site]


def _namesakes(grammar: Grammar) -> Iterator[tuple[str, str]]:
    """Lark makes one terminal of the literals that have one pattern, and takes a named one for it if there is any."""
    firsts: dict[Hashable, str] = {}
    aliased = {token.name for token in grammar.tokens if token.alias}
    names = {}
    for rule in grammar.lexer.rules if grammar.lexer else ():
        if is_literal(rule.label) or rule.label in aliased:
            names[rule.label] = firsts.setdefault(rule.pattern, rule.label)
    yield from names.items()
    yield from ((alias, names.get(name, name)) for alias, name in grammar.aliases.items())


def _with_generated_rules(recording: Recording, plain: set[int]) -> Iterator[tuple[str, list[Any]]]:
    """The head and the symbols of each other node. The rules that Lark makes for a large count are dissolved."""
    productions, upcoming = recording.productions, iter(recording.tokens.kinds)
    symbols: list[Any] = []
    firsts: list[int] = []
    """For each entry of the parser's stack, where its symbols begin."""
    checkpoint()
    for move in recording.moves:
        if move == SHIFT:
            firsts.append(len(symbols))
            symbols.append(next(upcoming))
            continue
        production = productions[move]
        if production.length > 1:
            del firsts[1 - production.length :]
        elif not production.length:
            firsts.append(len(symbols))
        first = firsts[-1]
        if production.head:
            if move not in plain:
                yield production.head, symbols[first:]
            symbols[first:] = (production.head,)
        elif production.repetition:
            rounds = symbols[first] if first < len(symbols) else None
            if type(rounds) is _Rounds and rounds.shape == production.repetition:
                rounds.append(symbols[first + 1 :])
            else:
                rounds = _Rounds([symbols[first:]])
                rounds.shape = production.repetition
            symbols[first:] = (rounds,)


def _terminals(recording: Recording, source: Source) -> Counter[int]:
    rules, blocks = source.grammar.lexer.rules if source.grammar.lexer else (), source.tree.blocks
    named = Counter(recording.tokens.kinds)
    statements = [index for index, block in enumerate(blocks) if block.node.name == "%ignore"]
    by_statement: Counter[int] = Counter()
    for name, place, times in recording.skipped:
        named[name] += times
        if place is not None:
            by_statement[statements[place]] = times
    counts = Counter[int]()
    for number, (rule, site) in enumerate(zip(rules, source.token_sites, strict=True)):
        is_statement = not rule.name and site.block in statements
        if times := by_statement[site.block] if is_statement else named[rule.label]:
            counts[number] = times
    return counts
