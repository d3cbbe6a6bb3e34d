"""The parser's ATN with the very decisions and return states that ANTLR gives it, and the closure over that.

A plain run needs neither, and is quicker without. They change no tree, but they do change how soon two alternatives
are seen to have the same future, and so what a profile counts.
"""

from collections.abc import Iterable, Sequence

from grammar_core.base.lazy import lazy
from grammar_core.base.reachability import reached_from
from grammar_core.dialects.antlr.bodies import PREDICATE, is_set_member
from grammar_core.dialects.antlr.runner.atn import (
    ActionState,
    AtnAlternative,
    AtnBuilder,
    AtnRule,
    AtnState,
    CallState,
    DecisionState,
    Element,
    PredicateState,
    states_of,
)
from grammar_core.dialects.antlr.runner.closure import ConfigClosure, Configs, Seed
from grammar_core.dialects.antlr.runner.parser_atn import ParserAtn
from grammar_core.dialects.antlr.runner.stacks import Stacks
from grammar_core.model.grammar import Grammar, group_at
from grammar_core.model.sites import InRule
from grammar_core.parsing.decision_counts import Decision, DecisionKind
from grammar_core.parsing.forks import Move
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Block


class BlockEnd(AtnState):
    """Where the alternatives of a block meet. Most calls that end one of them return here."""

    __slots__ = ()


class LiteralAtn(ParserAtn):
    def __init__(self, blocks: dict[str, Block], grammar: Grammar) -> None:
        self._grammar, self._blocks = grammar, blocks
        self.local_predicates: set[AtnState] = set()
        """Those that use an attribute of their rule, which a decision in another call cannot test."""
        super().__init__(blocks, grammar)
        for rule in self.rules.values():
            if rule.loop:
                for entry in (rule.start, rule.loop.targets[0]):
                    _add_own_returns(entry, rule.loop)

    def block(self, alternatives: Sequence[AtnAlternative], site: InRule, after: AtnState) -> AtnState:
        group = group_at(self._grammar, site)
        is_plain = group is not None and (group.least, group.most) == (1, 1)
        if len(alternatives) > 1 and all(map(_fits_a_set, alternatives)):
            return super().block(alternatives, site, after if is_plain else self.end_before(after))
        if len(alternatives) == 1 and is_plain:
            return self.sequence(alternatives[0].elements, after)
        entry = AtnBuilder.block(self, alternatives, site, self.end_before(after))
        _add_own_returns(entry, after)
        return entry

    def element(self, element: Element, after: AtnState) -> AtnState:
        state, node = super().element(element, after), element.node
        if node.name == PREDICATE and "$" in self._blocks[self.rule.name].text[node.start : node.end]:
            self.local_predicates.add(state)
        return state

    def end_before(self, after: AtnState) -> AtnState:
        return BlockEnd(self.rule, after)

    def opening(self, first_primary: AtnState) -> AtnState:
        return ActionState(self.rule, first_primary)

    @lazy
    def guarded_rules(self) -> set[AtnRule]:
        """The rules that have a predicate, and those that call them, however indirectly."""
        found = {state.rule for state in states_of([*self.rules.values()]) if isinstance(state, PredicateState)}
        return set(reached_from(found, lambda rule: (call.rule for call in rule.calls)))

    @lazy
    def decisions(self) -> dict[DecisionState, Decision]:
        """They are numbered rule by rule, and a decision comes after those inside it."""
        ordered = [state for rule in self.rules.values() for state in self._decisions_of(rule)]
        return {state: Decision(number, state.site, self._kind(state)) for number, state in enumerate(ordered)}

    def _decisions_of(self, rule: AtnRule) -> list[DecisionState]:
        ranks = {rule.alternatives[entry].path[0]: rank for rank, entry in enumerate(_operators_of(rule))}

        def order(state: DecisionState) -> tuple[float, ...]:
            last, path = float("inf"), state.site.path
            is_outer = any(way.move is not Move.CHOOSE for way in state.ways)
            if not path:
                return (0, last) if state is rule.start else (1, last, is_outer)
            return *((1, ranks[path[0]]) if path[0] in ranks else (0, path[0])), *path[1:], last, is_outer

        return sorted((state for state in states_of([rule]) if isinstance(state, DecisionState)), key=order)

    def _kind(self, state: DecisionState) -> DecisionKind:
        if (group := group_at(self._grammar, state.site)) and any(way.move is Move.LEAVE for way in state.ways):
            return DecisionKind.OPTION if group.most else DecisionKind.LOOP
        if group or not state.rule.loop:
            return DecisionKind.ALTERNATIVE
        if state is state.rule.loop:
            return DecisionKind.OPERATOR_LOOP
        return DecisionKind.OPERAND if state is state.rule.start else DecisionKind.OPERATOR


def _add_own_returns(entry: AtnState, after: AtnState) -> None:
    """ANTLR links an alternative's last element straight to the block's end only if no call need come before it."""
    near = _between(entry, after, through_calls=False)
    for state in _between(entry, after, through_calls=True) - near:
        ends_block = isinstance(state.next, BlockEnd) and state.next.next is after
        if ends_block and not isinstance(state, BlockEnd):
            state.next = AtnState(state.rule, state.next)


def _between(entry: AtnState, after: AtnState, through_calls: bool) -> set[AtnState]:
    def successors(state: AtnState) -> Sequence[AtnState]:
        if state is after or (isinstance(state, CallState) and not through_calls):
            return ()
        return state.targets if isinstance(state, DecisionState) else (state.next,)

    return set(reached_from([entry], successors)) - {after}


def _operators_of(rule: AtnRule) -> list[AtnState]:
    """The first state of each left-recursive alternative, in the order in which they are tried."""
    first = rule.loop.targets[:1] if rule.loop else []
    return first[0].targets if first and isinstance(first[0], DecisionState) else first


def _fits_a_set(alternative: AtnAlternative) -> bool:
    """A label, on the token or on the alternative, keeps it out of a set."""
    elements = alternative.elements
    return len(elements) == 1 and is_set_member(elements[0].node) and not alternative.node.first(Kind.TITLE)


class LiteralClosure(ConfigClosure):
    def of(
        self, seeds: Iterable[Seed], precedence: int = 0, at_end: bool = False, filtered: AtnRule | None = None
    ) -> Configs:
        """Seeds in one state are merged first, as whether they are operands depends on all their stacks."""
        merged: Configs = {}
        for state, stacks, marks in seeds:
            self._add(merged, [state], stacks, marks)
        return super().of([(state, *config) for state, config in merged.items()], precedence, at_end, filtered)

    def is_operand(self, loop: DecisionState, stacks: Stacks) -> bool:
        return not stacks.has_empty and all(_leads_straight_to(loop, top) for top in stacks.tops)


def _leads_straight_to(loop: DecisionState, state: AtnState) -> bool:
    """ANTLR looks at most two steps ahead for the loop, of which the last is the end of a block."""
    if isinstance(state, BlockEnd) and state.next is loop:
        return True
    is_empty_move = type(state) in (BlockEnd, AtnState)
    return is_empty_move and isinstance(state.next, BlockEnd) and state.next.next is loop
