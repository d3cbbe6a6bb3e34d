"""What the author would have to change to be rid of an LR conflict. The cause is read off the items, with no search."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from grammar_core.analysis.adjacency import Adjacencies, Adjacency
from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.conflicts import Conflict, pairs
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.analysis.lr.table import Table
from grammar_core.base.bits import Bits, lowest, members, union
from grammar_core.base.lazy import lazy
from grammar_core.checks.conflict_shapes import Shape


class ConflictCause(NamedTuple):
    shape: Shape
    tokens: Bits
    keys: tuple[Hashable, ...]
    """What the author would change. Conflicts have the same cause if they have the same `shape` and share a key."""
    adjacency: Adjacency | None = None
    blamed: int | None = None
    """The production to edit, if that is not the one to reduce."""


class ConflictShare(NamedTuple):
    """The conflicts between a production and one rival that have the same blame."""

    production: int
    rival: Prefix | int
    """The items that shift, or the other production to reduce."""
    blame: ConflictCause
    places: list[tuple[State, Bits]]

    def conflicts(self, cfg: Cfg) -> Iterator[Conflict]:
        return pairs(cfg, self.production, self.rival, self.blame.tokens, self.places)


class Causes:
    def __init__(self, table: Table) -> None:
        self.cfg = table.cfg
        self.sets = table.automaton.sets
        self.closures = table.automaton.closures
        self.adjacencies = Adjacencies(self.sets)
        self.ranked = table.rulings.ranked
        self._spare: dict[int, list[int]] = {}

    @lazy
    def _repetitions(self) -> dict[Prefix, Adjacency]:
        """`a → a • a`, and `a → a • b` where `b` can be empty. These are ambiguous, whatever the other rules are."""
        found = {}
        for head, root in self.closures.tries.roots.items():
            if (prefix := root.next.get(head)) is None:
                continue
            for called in prefix.calls:
                if (called == head or called in self.sets.nullable) and (complete := prefix.next[called].complete):
                    found[prefix] = Adjacency(self.cfg.alternatives[head][complete[0]], 0, head, called)
        return found

    def _repetition_behind(self, production: int, state: State) -> Adjacency | None:
        """The ambiguous repetition that a reduction finishes, or whose next item it takes as empty."""
        if not self._repetitions:
            return None
        if self.cfg.bodies[production]:
            return next((found for found in self._repetitions.values() if found.production == production), None)
        head = self.cfg.heads[production]
        here = (self._repetitions[prefix] for prefix in state.kernel if prefix in self._repetitions)
        return next((repetition for repetition in here if self.adjacencies.can_end(head, repetition.right)), None)

    def _adjacent(self, adjacency: Adjacency, tokens: Bits) -> ConflictCause:
        production, place, left, right = adjacency
        shape = Shape.ADJACENCY
        if self.cfg.bodies[production] == (left, right) and self.cfg.heads[production] == left:
            is_empty = right in self.sets.nullable
            shape = Shape.EMPTY_ITEM if is_empty else Shape.DOUBLE_RECURSION if left == right else shape
        return ConflictCause(shape, tokens, ((production, place),), adjacency, production)

    def _spare_bases(self, production: int) -> list[int]:
        """For the empty start of a list, its starts with one item."""
        if self.cfg.bodies[production]:
            return []
        if production not in self._spare:
            self._spare[production] = spare_bases(self.cfg, self.cfg.heads[production])
        return self._spare[production]

    def _first_items(self, production: int) -> Bits:
        """The tokens that can come after the empty start of a list, and can also start it with one item."""
        cfg, head = self.cfg, self.cfg.heads[production]
        items = (cfg.bodies[base] for base in self._spare_bases(production))
        steps = (cfg.bodies[step] for step in cfg.alternatives[head])
        return union(map(self.sets.first.of, {body[1:] for body in steps if body[:1] == (head,)}.intersection(items)))

    def lacking(self, production: int, tokens: Bits) -> Bits:
        """The tokens that lack the precedence to settle a conflict. Empty if the production has no precedence token."""
        mark = self.cfg.precedence_token(production)
        return 0 if mark is None else (tokens | 1 << mark) & ~self.ranked

    def of_reductions(self, production: int, rival: int, state: State, tokens: Bits) -> ConflictCause:
        heads = frozenset((self.cfg.heads[production], self.cfg.heads[rival]))
        if len(heads) == 1 and self.cfg.bodies[production] == self.cfg.bodies[rival]:
            return ConflictCause(Shape.DUPLICATE, tokens, (self.cfg.site(production),))
        for reduced in (production, rival):
            if repetition := self._repetition_behind(reduced, state):
                return self._adjacent(repetition, tokens)
        for reduced, other in ((production, rival), (rival, production)):
            if (spare := self._spare_bases(reduced)) and (other in spare or not tokens & ~self._first_items(reduced)):
                return ConflictCause(Shape.TWO_BASES, tokens, (reduced,), blamed=reduced)
        if actions := [reduced for reduced in (production, rival) if self.cfg.heads[reduced] in self.cfg.mid_rules]:
            return ConflictCause(Shape.MID_RULE_ACTION, tokens, tuple(actions), blamed=actions[0])
        pair = heads if len(heads) == 2 else ("alternatives", production, rival)
        return ConflictCause(Shape.OVERLAP, tokens, (pair, (state, lowest(tokens))))

    def of_shifts(self, production: int, rival: Prefix, state: State, tokens: Bits) -> Iterator[ConflictCause]:
        """The causes of the conflicts on `tokens`. Each token belongs to exactly one of them."""
        if rival.dot:
            yield from self._against(production, rival, state, tokens)
            return
        # The rival has read nothing yet. What competes is the item that asked for it.
        for caller in sorted(state.kernel, key=lambda prefix: (prefix not in self._repetitions, not prefix.calls)):
            if common := tokens & caller.first:
                yield from self._against(production, caller, state, common, is_direct=False)
                tokens ^= common

    def _against(
        self, production: int, rival: Prefix, state: State, tokens: Bits, is_direct: bool = True
    ) -> Iterator[ConflictCause]:
        cfg = self.cfg
        head, mark = cfg.heads[production], cfg.precedence_token(production)
        is_marked = production in cfg.marked
        if is_marked and mark is not None and not self.ranked >> mark & 1:
            yield self._precedence(production, rival, tokens)
            return
        if repetition := self._repetition_behind(production, state):
            yield self._adjacent(repetition, tokens)
            return
        if not is_direct and (repetition := self._repetitions.get(rival)):
            if own := tokens & self.sets.first[repetition.right]:
                yield self._adjacent(repetition, own)
            if not (tokens := tokens ^ own):
                return
        if head in cfg.mid_rules:
            yield ConflictCause(Shape.MID_RULE_ACTION, tokens, (production,))
            return
        if self._spare_bases(production) and (own := tokens & self._first_items(production)):
            yield ConflictCause(Shape.TWO_BASES, own, (production,))
            if not (tokens := tokens ^ own):
                return
        if self._is_dangling(production, rival):
            yield from (ConflictCause(Shape.DANGLING_ELSE, 1 << token, (token,)) for token in members(tokens))
            return
        if self._is_operand(production, rival):
            body = cfg.bodies[production]
            if len(body) == 2 and mark is None and self.adjacencies.can_end(head, body[0]):
                yield self._adjacent(Adjacency(production, 0, *body), tokens)
                return
            if operators := tokens if is_direct else tokens & ~self._juxtaposed(rival):
                yield self._precedence(production, rival, operators)
                tokens ^= operators
        for inner, among in self._continued(production, rival, tokens):
            for adjacency, common in self.adjacencies.sources(among, head, inner):
                yield self._adjacent(adjacency, common)
                tokens ^= common
        if tokens and is_marked:
            yield self._precedence(production, rival, tokens)
        elif tokens:
            keys = ((production, rival.head), (head, rival.head, tokens), (state, production, tokens))
            yield ConflictCause(Shape.EARLY_CHOICE, tokens, keys)

    def _precedence(self, production: int, rival: Prefix, tokens: Bits) -> ConflictCause:
        """The operators of one kind of expression are ranked together."""
        keys: list[Hashable] = [*members(tokens & ~self.ranked)]
        mark = self.cfg.precedence_token(production)
        if mark is None:
            keys.append(("alternative", production))
        elif not self.ranked >> mark & 1 or tokens & self.ranked:
            keys.append(mark)
        if self._is_operand(production, rival):
            keys.append(("operand", self.cfg.bodies[production][-1]))
        return ConflictCause(Shape.OPERATOR, tokens, tuple(keys))

    def _is_dangling(self, production: int, rival: Prefix) -> bool:
        """Whether an ending is optional, as in `IF c stmt •` against `IF c stmt • ELSE stmt`."""
        body = self.cfg.bodies[production]
        if not 1 < rival.dot == len(body) or body[-1] < self.cfg.accept:
            return False
        return all(self.adjacencies.can_end(head, body[-1]) for head in (rival.head, self.cfg.heads[production]))

    def _is_operand(self, production: int, rival: Prefix) -> bool:
        """Whether the production's last symbol is also the rival's left operand: `a * b •` against `b • + c`."""
        cfg, body = self.cfg, self.cfg.bodies[production]
        if rival.dot != 1 or len(body) < 2 or body[-1] < cfg.accept:
            return False
        if self.adjacencies.can_end(cfg.heads[production], body[-1]):
            return True
        # A rule may repeat the operators of another, for a place where some expressions are not allowed.
        mark = cfg.precedence_token(production)
        is_operator = mark is not None and bool((self.ranked | rival.symbols) >> mark & 1)
        return is_operator and self.adjacencies.can_end(rival.head, body[-1])

    def _juxtaposed(self, rival: Prefix) -> Bits:
        """The tokens that begin a right operand with no operator before it."""
        operands = self.closures.heirs[self.cfg.bodies[rival.productions(self.cfg)[0]][0]]
        return union(self.sets.first[called] for called in rival.calls if operands >> called & 1)

    def _continued(self, production: int, rival: Prefix, tokens: Bits) -> Iterator[tuple[int, Bits]]:
        """Each nonterminal that a shift would go on with and the reduction could end, with the tokens to shift."""
        cfg = self.cfg
        head, length = cfg.heads[production], len(cfg.bodies[production])
        if not length and (own := tokens & self._starts(head)):
            yield head, own
            tokens ^= own
        if tokens and (length >= rival.dot or self._ends_sibling(head, rival, rival.dot - length)):
            yield rival.head, tokens

    def _starts(self, head: int) -> Bits:
        """The tokens that a nonterminal can begin with, without first being taken as empty."""
        bodies = (self.cfg.bodies[production] for production in self.cfg.alternatives[head])
        return union(self.sets.first.of(body) for body in bodies if body[:1] != (head,))

    def _ends_sibling(self, head: int, rival: Prefix, last_place: int) -> bool:
        """Whether `head` can end an alternative that begins as the rival does."""
        prefix = self.closures.tries.roots[rival.head]
        for symbol in (*self.cfg.bodies[rival.productions(self.cfg)[0]], 0)[: last_place + 1]:
            if any(prefix.next[called].nullable and self.adjacencies.can_end(head, called) for called in prefix.calls):
                return True
            prefix = prefix.next.get(symbol, prefix)
        return False


def spare_bases(cfg: Cfg, nonterminal: int) -> list[int]:
    """If a list can be empty, returns its productions for one item, which its recursion derives as well."""
    bodies = {cfg.bodies[production]: production for production in cfg.alternatives[nonterminal]}
    return [
        production
        for body, production in bodies.items()
        if body and () in bodies and ((nonterminal, *body) in bodies or (*body, nonterminal) in bodies)
    ]
