"""Closures. A state's closure depends only on the nonterminals after its dots, so many states share each."""

from collections.abc import Iterable
from operator import attrgetter
from typing import TypeAlias

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.lr.prefixes import Prefix, Tries
from grammar_core.base.bits import Bits, members, overlap, union

Share: TypeAlias = tuple[tuple[Prefix, ...], Bits]
"""Some prefixes, and the symbols on which exactly those can move."""
_SYMBOLS = attrgetter("symbols")


def partition(prefixes: list[Prefix] | tuple[Prefix, ...]) -> list[Share]:
    """Groups the symbols that `prefixes` can move on, by which of the prefixes move on each."""
    twice = overlap(map(_SYMBOLS, prefixes))
    if not twice:
        return [((prefix,), prefix.symbols) for prefix in prefixes if prefix.symbols]
    alone: list[Share] = []
    together: list[Share] = []
    for prefix in prefixes:
        contested = prefix.symbols & twice
        if contested != prefix.symbols:
            alone.append(((prefix,), prefix.symbols ^ contested if contested else prefix.symbols))
        if contested:
            _join(together, prefix, contested)
    return alone + together


def _join(shares: list[Share], prefix: Prefix, symbols: Bits) -> None:
    """Adds a prefix to the shares of its symbols, and splits those that have other symbols too."""
    for place, (prefixes, theirs) in enumerate(shares):
        if common := theirs & symbols:
            shares[place] = ((*prefixes, prefix), common)
            if common != theirs:
                shares.append((prefixes, theirs ^ common))
            if common == symbols:
                return
            symbols ^= common
    shares.append(((prefix,), symbols))


class Closure:
    """The items with the dot at the start that a state's kernel adds."""

    def __init__(self, heads: Bits, roots: list[Prefix]) -> None:
        self.heads = heads
        self.roots = roots
        self.shares = partition(roots)
        self.symbols = union(map(_SYMBOLS, roots))
        self.empty = tuple([root for root in roots if root.complete])
        self.spontaneous: dict[int, Bits] | None = None


class Closures:
    """All the closures of one grammar, and how lookaheads move within them."""

    def __init__(self, tries: Tries, known: Iterable[Closure] = ()) -> None:
        self.tries = tries
        roots = tries.roots
        self._by_heads = {closure.heads: closure for closure in known}
        self._by_calls: dict[tuple[int, ...], Closure] = {}
        self._corners = Digraph[int](lambda head: (1 << head, roots[head].calls))
        self.heirs = Digraph[int](lambda head: (1 << head, _tails(roots[head])))
        """For a nonterminal, the nonterminals of its closure that can end it, and so inherit its lookaheads."""

    def of(self, calls: tuple[int, ...]) -> Closure:
        closure = self._by_calls.get(calls)
        if closure is None:
            heads = union(map(self._corners.__getitem__, calls))
            closure = self._by_heads.get(heads)
            if closure is None:
                closure = self._by_heads[heads] = Closure(heads, [self.tries.roots[head] for head in members(heads)])
            self._by_calls[calls] = closure
        return closure

    def spontaneous(self, closure: Closure) -> dict[int, Bits]:
        """The lookaheads that a closure gives its own nonterminals, whatever the kernel."""
        if closure.spontaneous is None:
            given = {root.head: 0 for root in closure.roots}
            tails = []
            for root in closure.roots:
                for called in root.calls:
                    rest = root.next[called]
                    given[called] |= rest.first
                    if rest.nullable:
                        tails.append((root.head, called))
            # Ancestors first, so that a second round is needed only to see that nothing changes.
            tails.sort(key=lambda tail: -self.heirs[tail[0]].bit_count())
            changed = True
            while changed:
                changed = False
                for head, heir in tails:
                    if (more := given[heir] | given[head]) != given[heir]:
                        given[heir], changed = more, True
            closure.spontaneous = given
        return closure.spontaneous


def _tails(root: Prefix) -> list[int]:
    return [called for called in root.calls if root.next[called].nullable]
