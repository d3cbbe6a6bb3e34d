"""LR items, in groups.

The items of a state that have one head and the dot at one place have read the same symbols, came from the same states
and have the same lookaheads. So the productions of each nonterminal form a trie, and a node of it, a `Prefix`, stands
for all those items at once: the sixty items `expr → expr • op expr` of a large grammar are one.
"""

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, members, union
from grammar_core.base.budget import checkpoint


class Prefix:
    """The items of one nonterminal that have the same symbols before the dot.

    It counts alternatives within its own rule, so that an edit to another rule leaves it as it is.
    """

    __slots__ = ("alternatives", "calls", "complete", "dot", "first", "head", "next", "nullable", "symbols")

    def __init__(self, head: int, dot: int) -> None:
        self.head = head
        self.dot = dot
        self.alternatives: list[int] = []
        self.complete: tuple[int, ...] = ()
        """The alternatives that end here."""
        self.next: dict[int, Prefix] = {}
        self.symbols: Bits = 0
        """The keys of `next`."""
        self.calls: tuple[int, ...] = ()
        """The nonterminals among the keys of `next`."""
        self.first: Bits = 0
        """FIRST of what is after the dots."""
        self.nullable = False
        """Whether what is after one of the dots can be empty."""

    def productions(self, cfg: Cfg) -> list[int]:
        own = cfg.alternatives[self.head]
        return [own[alternative] for alternative in self.alternatives]


class Tries:
    """The trie of each nonterminal. One is taken from `earlier` unless its rule changed, or FIRST of a symbol in it."""

    def __init__(self, sets: Sets, earlier: "Tries | None" = None) -> None:
        cfg = sets.cfg
        self._accept = cfg.accept
        self._alone = {symbol: 1 << symbol for symbol in (*members(cfg.terminals), *cfg.nonterminals)}
        self._first = self._alone | {symbol: sets.first[symbol] for symbol in cfg.nonterminals}
        self._nullable = sets.nullable
        body_of = cfg.bodies.__getitem__
        self._bodies = {head: list(map(body_of, cfg.alternatives[head])) for head in cfg.nonterminals}
        self.roots = earlier._unchanged(self, cfg) if earlier else {}
        """For each nonterminal, the prefix with the dots at the start."""
        self.kept: Bits = union(map(self._alone.__getitem__, self.roots))
        """The nonterminals whose tries are the earlier ones."""
        for head in cfg.nonterminals:
            if head not in self.roots:
                self.roots[head] = self._trie(head)
        checkpoint()

    def _unchanged(self, later: "Tries", cfg: Cfg) -> dict[int, Prefix]:
        if any(self._accept < head < cfg.accept for head in self._bodies):
            return {}  # terminals have taken these numbers, so two equal bodies need not mean the same
        heads = {head for head, bodies in self._bodies.items() if later._bodies.get(head) == bodies}
        for symbol in cfg.nonterminals:
            is_known = symbol in self._bodies and self._first[symbol] == later._first[symbol]
            if not is_known or (symbol in self._nullable) != (symbol in later._nullable):
                heads.difference_update(cfg.heads[production] for production in cfg.uses[symbol])
        return {head: self.roots[head] for head in heads}

    def _trie(self, head: int) -> Prefix:
        root = Prefix(head, 0)
        made = [root]
        for alternative, body in enumerate(self._bodies[head]):
            prefix = root
            prefix.alternatives.append(alternative)
            for symbol in body:
                following = prefix.next.get(symbol)
                if following is None:
                    following = prefix.next[symbol] = Prefix(head, prefix.dot + 1)
                    made.append(following)
                prefix = following
                prefix.alternatives.append(alternative)
            prefix.complete += (alternative,)
            prefix.nullable = True
        self._look_ahead(made)
        return root

    def _look_ahead(self, prefixes: list[Prefix]) -> None:
        """Each prefix comes after its parent in `prefixes`."""
        accept, alone, first = self._accept, self._alone, self._first
        for prefix in reversed(prefixes):
            for symbol, following in prefix.next.items():
                if prefix.symbols:
                    prefix.symbols |= alone[symbol]
                    prefix.first |= first[symbol]
                else:  # most prefixes go on in one way only, and can share the sets of that symbol
                    prefix.symbols, prefix.first = alone[symbol], first[symbol]
                if symbol > accept:
                    prefix.calls += (symbol,)
                    if symbol in self._nullable:
                        prefix.first |= following.first
                        prefix.nullable |= following.nullable
