"""LR items, in groups.

The items of a state that have one head and the dot at one place have read the same symbols, came from the same states
and have the same lookaheads. So the productions of each nonterminal form a trie, and a node of it, a `Prefix`, stands
for all those items at once: the sixty items `expr → expr • op expr` of a large grammar are one.
"""

from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits
from grammar_core.base.budget import checkpoint


class Prefix:
    __slots__ = ("calls", "complete", "dot", "first", "head", "next", "nullable", "productions", "symbols")

    def __init__(self, head: int, dot: int) -> None:
        self.head = head
        self.dot = dot
        self.productions: list[int] = []
        self.complete: tuple[int, ...] = ()
        """The productions that end here."""
        self.next: dict[int, Prefix] = {}
        self.symbols: Bits = 0
        """The keys of `next`."""
        self.calls: tuple[int, ...] = ()
        """The nonterminals among them."""
        self.first: Bits = 0
        """FIRST of what is after the dots."""
        self.nullable = False
        """Whether what is after one of the dots can be empty."""


def roots_of(sets: Sets) -> dict[int, Prefix]:
    """For each nonterminal, the prefix with the dots at the start."""
    cfg = sets.cfg
    roots = {}
    made: list[Prefix] = []
    for head in cfg.nonterminals:
        root = roots[head] = Prefix(head, 0)
        made.append(root)
        root.productions = cfg.alternatives[head]
        for production in root.productions:
            prefix = root
            for symbol in cfg.bodies[production]:
                following = prefix.next.get(symbol)
                if following is None:
                    following = prefix.next[symbol] = Prefix(head, prefix.dot + 1)
                    made.append(following)
                prefix = following
                prefix.productions.append(production)
            prefix.complete += (production,)
            prefix.nullable = True
    checkpoint()
    _look_ahead(made, sets)
    return roots


def _look_ahead(prefixes: list[Prefix], sets: Sets) -> None:
    """Each prefix comes after its parent in `prefixes`."""
    accept, nullable = sets.cfg.accept, sets.nullable
    alone = [1 << symbol for symbol in range(len(sets.cfg.names))]
    first = alone[:accept] + [sets.first[symbol] for symbol in sets.cfg.nonterminals]
    for prefix in reversed(prefixes):
        for symbol, following in prefix.next.items():
            if prefix.symbols:
                prefix.symbols |= alone[symbol]
                prefix.first |= first[symbol]
            else:  # most prefixes go on in one way only, and can share the sets of that symbol
                prefix.symbols, prefix.first = alone[symbol], first[symbol]
            if symbol > accept:
                prefix.calls += (symbol,)
                if symbol in nullable:
                    prefix.first |= following.first
                    prefix.nullable |= following.nullable
