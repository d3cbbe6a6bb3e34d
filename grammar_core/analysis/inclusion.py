"""Proves that some sequences of symbols derive every sentence that another sequence does.

That is undecidable, so this is a search that can fail. It reads the one sequence from the left, and keeps the set of
stacks that a top-down parser for the others could have. A nonterminal is matched whole if it can be; if not, each of
its alternatives must be matched. A goal that comes up again within its own proof counts as met, which is sound by
induction on the size of a derivation.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import TypeAlias

from grammar_core.analysis.sets import Sets
from grammar_core.model.grammar import with_predicates
from grammar_core.model.sites import InRule

_Symbols: TypeAlias = tuple[int, ...]
"""Beside symbols, a sequence may hold `-e`: any number of the operators of the left-recursive rule `e`."""

_LONGEST_SEQUENCE = 60
_DEEPEST_PROOF = 150
_SEARCHES = 25
"""The steps for a whole grammar, as a multiple of the limit on one search."""


class _ProofTooLong(Exception):
    pass


class Inclusion:
    def __init__(self, sets: Sets, steps: int) -> None:
        self.sets, self.cfg = sets, sets.cfg
        cfg = self.cfg
        self._steps_each, self._steps_left = steps // 10, 0
        self.budget = steps * _SEARCHES
        """The steps that are left for all further proofs."""
        sites = with_predicates(cfg.grammar)
        self.guarded = {
            production for production, (rule, path) in enumerate(cfg.origins) if InRule(rule, path[:1]) in sites
        }
        self.left_recursive = {head for head, body in zip(cfg.heads, cfg.bodies, strict=True) if body[:1] == (head,)}
        # Without the scanner, a wildcard stands for more tokens than are known.
        open_sets = () if cfg.grammar.lexer else (rule.name for rule in cfg.grammar.rules if rule.is_token_set)
        self._opaque = {cfg.numbers[name] for name in open_sets}
        self._narrowed: Mapping[int, Sequence[_Symbols]] = {}
        self._wider: Set[int] = frozenset()

    def operands(self, head: int) -> list[_Symbols]:
        """The alternatives of a left-recursive rule that neither start nor end with it."""
        return [body for body in self._bodies(head, is_cover=True) if head not in body[:1] + body[-1:]]

    def holds(
        self,
        sequence: _Symbols,
        others: Iterable[_Symbols],
        narrowed: Mapping[int, Sequence[_Symbols]] | None = None,
        wider: Set[int] = frozenset(),
    ) -> bool:
        """True only if one of `others` derives each sentence of `sequence`, whatever predicates say.

        `narrowed` puts other bodies, which derive no more, in place of some productions. The symbols of `sequence`
        are then narrowed too, except for those in `wider`.
        """
        self._narrowed, self._wider = narrowed or {}, wider
        self._steps_left = min(self._steps_each, self.budget)
        try:
            return self._covers(sequence, frozenset(others), frozenset(), 0)
        except _ProofTooLong:
            return False
        finally:
            self._narrowed = {}

    def _covers(self, sequence: _Symbols, stacks: frozenset[_Symbols], goals: frozenset[object], depth: int) -> bool:
        self._step()
        if (sequence in stacks and self._wider.isdisjoint(map(abs, sequence))) or (sequence, stacks) in goals:
            return True
        if not sequence:
            return bool(self._after(stacks, None))
        if depth > _DEEPEST_PROOF:
            raise _ProofTooLong
        symbol, rest = sequence[0], sequence[1:]
        after = None if abs(symbol) in self._wider else self._after(stacks, symbol)
        if after and self._covers(rest, after, goals, depth + 1):
            return True
        if 0 <= symbol < self.cfg.accept or symbol in self._opaque:
            return False
        goals |= {(sequence, stacks)}
        return all(self._covers(way + rest, stacks, goals, depth + 1) for way in self._ways(symbol, is_cover=False))

    def _after(self, stacks: frozenset[_Symbols], symbol: int | None) -> frozenset[_Symbols]:
        """The stacks that are left once `symbol` is matched. None matches the end, and leaves only an empty stack."""
        found, seen, pending = set(), set(stacks), list(stacks)
        for stack in pending:
            self._step()
            if not stack:
                found.update([stack] if symbol is None else [])
            elif stack[0] == symbol:
                found.add((-symbol, *stack[1:]) if symbol in self.left_recursive else stack[1:])
            elif len(stack) < _LONGEST_SEQUENCE and self._may_lead_to(stack[0], symbol):
                fresh = {way + stack[1:] for way in self._ways(stack[0], is_cover=True)} - seen
                pending += sorted(fresh)
                seen |= fresh
        return frozenset(found)

    def _may_lead_to(self, top: int, symbol: int | None) -> bool:
        if top < 0 or top in self.sets.nullable:
            return True
        if top < self.cfg.accept or symbol is None or symbol < 0:
            return False
        return not self.sets.first.of((symbol,)) & ~self.sets.first.of((top,))

    def _bodies(self, head: int, is_cover: bool) -> list[_Symbols]:
        """The side that covers the other can count only on what is sure to be there."""
        productions, bodies = self.cfg.alternatives[head], self.cfg.bodies
        if not is_cover:
            return [bodies[production] for production in productions]
        sure = (production for production in productions if production not in self.guarded)
        return [body for production in sure for body in self._narrowed.get(production, (bodies[production],))]

    def _ways(self, symbol: int, is_cover: bool) -> list[_Symbols]:
        head = abs(symbol)
        bodies = self._bodies(head, is_cover)
        if symbol < 0:
            return [(), *((*body[1:], symbol) for body in bodies if body[:1] == (head,))]
        if head in self.left_recursive:
            return [(*body, -head) for body in bodies if body[:1] != (head,)]
        return bodies

    def _step(self) -> None:
        self._steps_left -= 1
        self.budget -= 1
        if self._steps_left < 0:
            raise _ProofTooLong
