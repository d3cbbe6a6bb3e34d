"""Closures. A state's closure depends only on the nonterminals after its dots, so many states share each."""

from typing import TypeAlias

from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.bits import Bits, members

Share: TypeAlias = tuple[tuple[Prefix, ...], Bits]
"""Some prefixes, and the symbols on which exactly those can move."""


def partition(prefixes: list[Prefix] | tuple[Prefix, ...]) -> list[Share]:
    """Sort the symbols that `prefixes` can move on by who moves on them."""
    seen = twice = 0
    for prefix in prefixes:
        twice |= seen & prefix.symbols
        seen |= prefix.symbols
    if not twice:
        return [((prefix,), prefix.symbols) for prefix in prefixes if prefix.symbols]
    once = seen ^ twice
    alone: list[Share] = []
    together: list[Share] = []
    for prefix in prefixes:
        if own := prefix.symbols & once:
            alone.append(((prefix,), own))
        if contested := prefix.symbols & twice:
            together = _joined(together, prefix, contested)
    return alone + together


def _joined(shares: list[Share], prefix: Prefix, symbols: Bits) -> list[Share]:
    result = []
    for share in shares:
        if common := share[1] & symbols:
            symbols ^= common
            result.append(((*share[0], prefix), common))
            if common != share[1]:
                result.append((share[0], share[1] ^ common))
        else:
            result.append(share)
    if symbols:
        result.append(((prefix,), symbols))
    return result


class Closure:
    """The items with the dot at the start that a state's kernel adds."""

    def __init__(self, roots: list[Prefix]) -> None:
        self.roots = roots
        self.shares = partition(roots)
        self.symbols: Bits = 0
        for _, symbols in self.shares:
            self.symbols |= symbols
        self.empty = [root for root in roots if root.complete]
        self.spontaneous: dict[int, Bits] | None = None


class Closures:
    """All the closures of one grammar, and how lookaheads move within them."""

    def __init__(self, roots: dict[int, Prefix]) -> None:
        self.roots = roots
        self._by_members: dict[Bits, Closure] = {}
        self._by_calls: dict[tuple[int, ...], Closure] = {}
        self._corners = Digraph[int](lambda head: (1 << head, roots[head].calls))
        self._tails = {
            head: [called for called in root.calls if root.next[called].nullable] for head, root in roots.items()
        }
        self.heirs = Digraph[int](lambda head: (1 << head, self._tails[head]))
        """For a nonterminal, those in its closure that inherit its lookaheads, since nothing need come after them."""

    def of(self, calls: tuple[int, ...]) -> Closure:
        closure = self._by_calls.get(calls)
        if closure is None:
            heads = 0
            for called in calls:
                heads |= self._corners[called]
            closure = self._by_members.get(heads)
            if closure is None:
                closure = self._by_members[heads] = Closure([self.roots[head] for head in members(heads)])
            self._by_calls[calls] = closure
        return closure

    def spontaneous(self, closure: Closure) -> dict[int, Bits]:
        """The lookaheads that a closure gives its own nonterminals, whatever the kernel."""
        if closure.spontaneous is None:
            given = {root.head: 0 for root in closure.roots}
            for root in closure.roots:
                for called in root.calls:
                    given[called] |= root.next[called].first
            # Ancestors first, so that a second round is needed only to see that nothing changes.
            givers = sorted((head for head in given if self._tails[head]), key=lambda h: -self.heirs[h].bit_count())
            changed = True
            while changed:
                changed = False
                for head in givers:
                    for heir in self._tails[head]:
                        if (more := given[heir] | given[head]) != given[heir]:
                            given[heir], changed = more, True
            closure.spontaneous = given
        return closure.spontaneous
