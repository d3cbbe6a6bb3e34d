"""Finds the choices, options and rounds that a production stands for, where a parser has no move for them.

An LR or Earley parser has them written out in its productions. If two ways give the same production, as in `a? a?`,
the parser has only one move for both. It then counts for the earlier choice and the earlier option.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from grammar_core.base.budget import checkpoint
from grammar_core.model.grammar import Alternative, Grammar, Group, MidRule, Term, group_at, groups_in
from grammar_core.model.sites import InRule
from grammar_core.parsing.trees import ParseTree
from grammar_core.parsing.usage import SEVERAL, GrammarUsage

Body: TypeAlias = tuple[Hashable, ...]
"""The names of symbols. Anything else stands for a rule that the tool has made for a repetition."""


class Unfolded(NamedTuple):
    """Steps of a match, each with the earlier ones, so that matches share their beginnings."""

    earlier: "Unfolded | None"
    site: InRule
    rounds: int | None = None
    """None for an alternative. `_GENERATED` for a repetition that has a rule of its own."""


_GENERATED = -1
_Ends: TypeAlias = dict[int, Unfolded | None]
"""The places where a match can end, the preferred one first, each with the steps of that match."""


class _Subject(NamedTuple):
    """A body that is being matched."""

    body: Body
    loop_ends: dict[InRule, set[int]]
    """Where each `*` and `+` has ended, from any start. The same follows each time, so only the first match counts.

    Without this, the time for nested loops would be a power of the length.
    """


class BodyReading(NamedTuple):
    alternatives: list[InRule]
    rounds: list[tuple[InRule, int]]
    repetitions: list[InRule]
    """The group of each generated rule in the body, in order."""

    def add_to(self, usage: GrammarUsage, times: int) -> None:
        for site in self.alternatives:
            usage.alternatives[site] += times
        for rounds in self.rounds:
            usage.rounds[rounds] += times


class Unfolding:
    def __init__(
        self,
        grammar: Grammar,
        identity: Callable[[str], str],
        stands_for: Callable[[Hashable, InRule], bool] | None = None,
    ) -> None:
        """`identity` gives the name that a body has for a written symbol.

        With `stands_for`, each unbounded repetition is a generated rule, and it tells whether one is that of a group.
        """
        self._grammar, self._identity, self._stands_for = grammar, identity, stands_for

    def reading(self, alternatives: Iterable[InRule], body: Body) -> BodyReading | None:
        """By the first of these alternatives that has the body."""
        checkpoint()
        for site in alternatives:
            if last := self._alternative(site, _Subject(body, {}), 0, None).get(len(body)):
                return _reading(last)
        return None

    def choices(self, site: InRule) -> list[InRule]:
        """The alternatives of a rule or a group."""
        owner = group_at(self._grammar, site) or self._grammar.rules[site.rule]
        return [site.inner(index) for index in range(len(owner.alternatives))]

    def _alternative(self, site: InRule, subject: _Subject, start: int, steps: Unfolded | None) -> _Ends:
        owner = group_at(self._grammar, site.outer()) or self._grammar.rules[site.rule]
        ends: _Ends = {start: Unfolded(steps, site)}
        for place, term in enumerate(owner.alternatives[site.path[-1]].terms):
            starts, ends = ends, {}
            for position, before in starts.items():
                for end, after in self._term(term, site.inner(place), subject, position, before):
                    ends.setdefault(end, after)
            if not ends:
                break
        return ends

    def _term(
        self, term: Term, site: InRule, subject: _Subject, start: int, steps: Unfolded | None
    ) -> Iterator[tuple[int, Unfolded | None]]:
        symbol = subject.body[start] if start < len(subject.body) else ""
        if isinstance(term, MidRule):
            yield start, steps
        elif isinstance(term, str):
            yield from [(start + 1, steps)] if symbol == self._identity(term) else ()
        elif term.most is None and self._stands_for:
            if not isinstance(symbol, str) and self._stands_for(symbol, site):
                yield start + 1, Unfolded(steps, site, _GENERATED)
            yield from () if term.least else [(start, Unfolded(steps, site, 0))]
        else:
            for count, ends in reversed([*enumerate(self._rounds(term, site, subject, {start: steps}))][term.least :]):
                yield from ((end, Unfolded(after, site, min(count, SEVERAL))) for end, after in ends.items())

    def _rounds(self, group: Group, site: InRule, subject: _Subject, ends: _Ends) -> Iterator[_Ends]:
        """The ends after no round, after one, and so on. A round that is not required must get somewhere new."""
        count, choices, is_counted = 0, self.choices(site), max(group.least, group.most or 0) > 1
        seen = set[int]() if group.most or is_counted else subject.loop_ends.setdefault(site, set())
        while ends:
            yield ends
            if count == group.most:
                return
            checkpoint()
            seen.update(ends if count >= group.least else ())
            starts, ends, count = ends, {}, count + 1
            within = subject._replace(loop_ends={}) if is_counted else subject  # what follows depends on the count
            for start, before in starts.items():
                for choice in choices:
                    for end, after in self._alternative(choice, within, start, before).items():
                        if end not in seen:
                            ends.setdefault(end, after)


def _reading(last: Unfolded | None) -> BodyReading:
    reading = BodyReading([], [], [])
    while last:
        last, site, rounds = last
        if rounds is None:
            reading.alternatives.append(site)
        elif rounds == _GENERATED:
            reading.repetitions.insert(0, site)
        else:
            reading.rounds.append((site, rounds))
    return reading


def nodes_by_level(tree: ParseTree) -> Iterator[Sequence[ParseTree]]:
    """The inner nodes. This is several times quicker than `walk`."""
    level = [tree]
    while level:
        checkpoint()
        yield level
        level = [child for node in level for child in node.children or () if child.children is not None]


def usage_of(grammar: Grammar, tree: ParseTree) -> GrammarUsage:
    """For gramlens's own parsers. A node knows its alternative, and its children are what the groups in that took."""
    usage = GrammarUsage(tree.symbol)
    for level in nodes_by_level(tree):
        usage.alternatives.update([node.alternative for node in level if node.alternative])
    grouped = {site for site in usage.alternatives if any(groups_in(_alone(grammar, site)))}
    nodes = (node for level in (nodes_by_level(tree) if grouped else ()) for node in level)
    bodies = Counter(
        (node.alternative, tuple(child.symbol for child in node.children or ()))
        for node in nodes
        if node.alternative in grouped
    )
    unfolding = Unfolding(grammar, grammar.canonical)
    for (site, body), times in bodies.items():
        if site and (reading := unfolding.reading([site], body)):
            reading.add_to(usage, times)
            usage.alternatives[site] -= times
    return usage


def _alone(grammar: Grammar, site: InRule) -> tuple[Alternative, ...]:
    return grammar.rules[site.rule].alternatives[site.path[0] : site.path[0] + 1]
