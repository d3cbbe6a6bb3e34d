"""Finds the first decision at which two parses differ, for a parser that builds them without making decisions."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from grammar_core.base.edits import Span
from grammar_core.base.linked import Linked, items_of
from grammar_core.model.grammar import Grammar, alternative_at, group_at
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Move, Way
from grammar_core.parsing.trees import ParseTree


class FirstDifference(NamedTuple):
    offset: int
    decision: InRule
    taken: Way
    lost: Way


class _Descent(NamedTuple):
    """What a top-down parser would do next: go one way at a decision, or read a symbol in an alternative."""

    offset: int
    way: Way
    read: tuple[str, int, int] | None = None


_Agenda: TypeAlias = Linked[tuple[InRule, int]]
"""What is left to match: an alternative with the number of its terms that are done, or a group with its rounds."""
_Ways: TypeAlias = dict[int, list[Way]]
"""The ways that are taken before each child of a node, and after the last."""


class Partings:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._ways: dict[tuple[InRule, tuple[str, ...]], _Ways] = {}

    def of(self, taken: ParseTree, other: ParseTree, span: Span, site: InRule) -> FirstDifference:
        """The trees differ only within `span`. If they do not differ at all, the alternative at `site` is to blame."""
        offset = span.start
        for ours, theirs in zip(self._steps(taken, span, site), self._steps(other, span, site), strict=False):
            if ours[1:] != theirs[1:]:
                offset = max(ours.offset, theirs.offset)
                if not ours.read and not theirs.read:
                    return FirstDifference(offset, _decision(ours.way), ours.way, theirs.way)
                site = (ours if ours.read else theirs).way.site
                break
        return FirstDifference(offset, InRule(site.rule), Way(Move.MATCH, site), Way(Move.REMATCH, site))

    def _steps(self, root: ParseTree, span: Span, site: InRule) -> Iterator[_Descent]:
        pending = [self._steps_in(root, site)]
        while pending:
            if (found := next(pending[-1], None)) is None:
                pending.pop()
            elif isinstance(found, _Descent):
                yield found
            elif (node := found[0]).children is None or node.end < span.start or node.start > span.end:
                yield _Descent(node.start, Way(Move.MATCH, found[1]), (node.symbol, node.start, node.end))
            else:
                pending.append(self._steps_in(*found))

    def _steps_in(self, node: ParseTree, outer: InRule) -> Iterator[_Descent | tuple[ParseTree, InRule]]:
        """A left-recursive rule is read as its first operand, and then a loop of operators."""
        spine = [node]
        while self._is_operator(spine[-1]):
            spine += (spine[-1].children or [])[:1]
        head = InRule((spine[-1].alternative or outer).rule)
        for link in reversed(spine):
            children, site, first = link.children or [], link.alternative or outer, int(link is not spine[-1])
            offsets = [*(child.start for child in children), link.end]
            if first:
                yield _Descent(offsets[first], Way(Move.ENTER, head))
            ways = self._ways_through(site, children) if link.alternative else {}
            yield _Descent(offsets[first], Way(Move.CHOOSE, site))
            for place in range(first, len(offsets)):
                yield from (_Descent(offsets[place], way) for way in ways.get(place, ()))
                yield from ((child, site) for child in children[place : place + 1])
        yield _Descent(node.end, Way(Move.LEAVE, head))

    def _is_operator(self, node: ParseTree) -> bool:
        return bool(node.alternative and alternative_at(self.grammar, node.alternative).terms[:1] == (node.symbol,))

    def _ways_through(self, site: InRule, children: list[ParseTree]) -> _Ways:
        key = site, tuple(self.grammar.canonical(child.symbol) for child in children)
        if key not in self._ways:
            ways = self._ways.setdefault(key, {})
            for place, way in reversed(list(items_of(self._match(*key)))):
                ways.setdefault(place, []).append(way)
        return self._ways[key]

    def _match(self, site: InRule, symbols: tuple[str, ...]) -> Linked[tuple[int, Way]]:
        """The ways by which the alternative derives the symbols, with greedy groups."""
        pending: list[tuple[int, _Agenda, Linked[tuple[int, Way]]]] = [(0, ((site, 0), None), None)]
        seen = set[tuple[int, _Agenda]]()
        while pending:
            place, agenda, trail = pending.pop()
            if agenda is None and place == len(symbols):
                return trail
            if agenda is None or (place, agenda) in seen:
                continue
            seen.add((place, agenda))
            (site, done), rest = agenda
            if group := group_at(self.grammar, site):
                is_open = group.most is None or done < group.most
                if done >= group.least:
                    pending.append((place, rest, ((place, Way(Move.LEAVE, site)), trail) if is_open else trail))
                    trail = (place, Way(Move.ENTER, site)), trail
                again = (site, done + 1 if group.most else min(done + 1, group.least)), rest
                for inner in map(site.inner, reversed(range(len(group.alternatives) if is_open else 0))):
                    pending.append((place, ((inner, 0), again), ((place, Way(Move.CHOOSE, inner)), trail)))
            elif done == len(terms := alternative_at(self.grammar, site).terms):
                pending.append((place, rest, trail))
            elif not isinstance(term := terms[done], str):
                pending.append((place, ((site.inner(done), 0), ((site, done + 1), rest)), trail))
            elif symbols[place : place + 1] == (self.grammar.canonical(term),):
                pending.append((place + 1, ((site, done + 1), rest), trail))
        return None


def _decision(way: Way) -> InRule:
    return way.site.outer() if way.move is Move.CHOOSE else way.site
