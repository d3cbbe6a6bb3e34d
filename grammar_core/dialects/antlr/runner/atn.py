"""The augmented transition network of some rules: what the lexer and the parser both walk."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.base.wording import code, listed
from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.bodies import PREDICATE
from grammar_core.model.grammar import Alternative, Group, Term
from grammar_core.model.inputs import CannotRun, UnrunnableGrammar
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Move, Way
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Block


class AtnState:
    """A place in a rule. A state of no subclass only goes on to `next`."""

    __slots__ = ("next", "rule")

    def __init__(self, rule: "AtnRule", after: "AtnState | None" = None) -> None:
        self.rule, self.next = rule, after or self


class StopState(AtnState):
    __slots__ = ()


class MatchState(AtnState):
    """Takes one token, or one character."""

    __slots__ = ()


class PredicateState(AtnState):
    """A semantic predicate, which always counts as true."""

    __slots__ = ()


class ActionState(AtnState):
    """An action, whose code is never run."""

    __slots__ = ()


class CallState(AtnState):
    __slots__ = ("callee", "precedence")

    def __init__(self, rule: "AtnRule", after: AtnState, callee: "AtnRule", precedence: int = 0) -> None:
        super().__init__(rule, after)
        self.callee, self.precedence = callee, precedence
        callee.calls.append(self)


class DecisionState(AtnState):
    __slots__ = ("is_lazy", "repeats", "site", "targets", "ways")

    def __init__(self, rule: "AtnRule", site: InRule) -> None:
        super().__init__(rule)
        self.site = site
        """Its group, or the head of the rule for a decision among the rule's own alternatives or operators."""
        self.is_lazy = False
        self.repeats = False
        """Whether it decides if a repetition goes on."""
        self.targets: list[AtnState] = []
        """If two targets both lead to a parse, the earlier wins."""
        self.ways: list[Way] = []
        """What each target means."""

    def add(self, target: AtnState, way: Way) -> None:
        self.targets.append(target)
        self.ways.append(way)


class AtnRule:
    def __init__(self, name: str) -> None:
        self.name = name
        self.stop = StopState(self)
        self.start: AtnState = self.stop
        self.calls: list[CallState] = []
        self.loop: DecisionState | None = None
        """For a left-recursive rule, the decision whether to apply another operator."""
        self.alternatives: dict[AtnState | str, InRule] = {}
        """A parser rule's alternatives, keyed by their first states, or by their tokens if each is a single token."""
        self.rank = 0
        """A rule's rank is lower than that of any rule that it can call before it has read anything."""


class Element(NamedTuple):
    node: Node
    term: Term | None
    """None for code and for commands."""
    site: InRule
    """That of the term. Code has the site of its alternative."""


class AtnAlternative(NamedTuple):
    """An alternative, with the code that the model leaves out."""

    site: InRule
    node: Node
    elements: list[Element]


def alternatives_of(node: Node, alternatives: Sequence[Alternative], parent: InRule) -> list[AtnAlternative]:
    built = []
    for index, (written, alternative) in enumerate(zip(node.all(Kind.ALTERNATIVE), alternatives, strict=True)):
        site = parent.inner(index)
        terms = ((term, site.inner(place)) for place, term in enumerate(alternative.terms))
        children = [child for child in written.children if child.kind not in (Kind.TAG, Kind.TITLE)]
        elements = [
            Element(child, *((None, site) if child.kind is Kind.MODIFIER else next(terms))) for child in children
        ]
        built.append(AtnAlternative(site, written, elements))
    return built


def alternatives_of_rule(block: Block, head: InRule) -> list[AtnAlternative]:
    checkpoint()
    if not isinstance(block.meaning, Body) or not block.meaning.alternatives:
        raise UnrunnableGrammar(f"The rule {code(block.node.name)} has a syntax error.")
    return alternatives_of(block.node, block.meaning.alternatives, head)


def refusal(reason: str) -> CannotRun:
    return UnrunnableGrammar(f"ANTLR would refuse this grammar: {reason}.")


class AtnBuilder(ABC):
    """Builds backwards: each element is given the state that comes after it, and returns its own first state."""

    def __init__(self, names: Sequence[str]) -> None:
        self.rules = {name: AtnRule(name) for name in names}
        self.rule = AtnRule("")
        """The rule that is being built."""
        self.has_predicates = False

    @abstractmethod
    def atom(self, term: str, after: AtnState) -> AtnState: ...

    def call(self, name: str, after: AtnState, precedence: int = 0) -> CallState:
        if name not in self.rules:
            raise UnrunnableGrammar(f"{code(self.rule.name)} uses {code(name)}, which has no rule.")
        return CallState(self.rule, after, self.rules[name], precedence)

    def element(self, element: Element, after: AtnState) -> AtnState:
        node, term, site = element
        if isinstance(term, Group):
            return self._group(term, site, alternatives_of(node, term.alternatives, site), after)
        if isinstance(term, str):
            return self.atom(term, after)
        if node.name == PREDICATE:
            self.has_predicates = True
            return PredicateState(self.rule, after)
        return ActionState(self.rule, after)

    def sequence(self, elements: Sequence[Element], after: AtnState) -> AtnState:
        for element in reversed(elements):
            after = self.element(element, after)
        return after

    def block(self, alternatives: Sequence[AtnAlternative], site: InRule, after: AtnState) -> AtnState:
        branches = [(alternative, self.sequence(alternative.elements, after)) for alternative in alternatives]
        return self.either(branches, site)

    def either(self, branches: Sequence[tuple[AtnAlternative, AtnState]], site: InRule) -> AtnState:
        if len(branches) == 1:
            return branches[0][1]
        decision = DecisionState(self.rule, site)
        for alternative, target in branches:
            decision.add(target, Way(Move.CHOOSE, alternative.site))
        return decision

    def _group(self, group: Group, site: InRule, alternatives: list[AtnAlternative], after: AtnState) -> AtnState:
        if (group.least, group.most) == (1, 1):
            return self.block(alternatives, site, after)
        decision = DecisionState(self.rule, site)
        decision.is_lazy, decision.repeats = group.is_lazy, not group.most
        body = self.block(alternatives, site, after if group.most else decision)
        ways, leave = [(body, Way(Move.ENTER, site))], (after, Way(Move.LEAVE, site))
        if group.most and isinstance(body, DecisionState) and body.site == site:  # ANTLR decides among them all at once
            ways = list(zip(body.targets, body.ways, strict=True))
        for way in [leave, *ways] if decision.is_lazy else [*ways, leave]:
            decision.add(*way)
        return body if group.least else decision


def nullable_rules(rules: Sequence[AtnRule], free: frozenset[AtnState] = frozenset()) -> set[AtnRule]:
    """The rules that can end without reading anything, except at the states in `free`."""
    nullable: set[AtnRule] = set()
    seen: set[AtnState] = set()
    pending = [rule.start for rule in rules]
    while pending:
        if (state := pending.pop()) in seen:
            continue
        seen.add(state)
        if isinstance(state, StopState):
            nullable.add(state.rule)
            pending += [call.next for call in state.rule.calls if call in seen]
        elif isinstance(state, DecisionState):
            pending += state.targets
        elif isinstance(state, CallState):
            pending += [state.next] if state.callee in nullable else []
        elif state in free or not isinstance(state, MatchState):
            pending.append(state.next)
    return nullable


def rank_rules(rules: Sequence[AtnRule]) -> None:
    """Raises `CannotRun` if a cycle reads nothing, as no simulation of it would end."""
    nullable = nullable_rules(rules)
    graph = {state: _empty_moves(state, nullable) for state in states_of(rules)}
    try:
        order = {state: place for place, state in enumerate(TopologicalSorter(graph).static_order())}
    except CycleError as error:
        cycle: list[AtnState] = error.args[1]
        names = sorted({state.rule.name for state in cycle})
        if len(names) > 1:
            raise refusal(f"{listed(names)} are left-recursive through each other") from None
        if any(isinstance(state, CallState) and state.callee.start in cycle for state in cycle):
            raise refusal(f"{listed(names)} is left-recursive in a way that it cannot rewrite") from None
        raise refusal(f"a loop in {listed(names)} can go round without reading anything") from None
    for rule in rules:
        rule.rank = -order[rule.start]


def states_of(rules: Sequence[AtnRule]) -> Iterator[AtnState]:
    seen: set[AtnState] = set()
    pending = [rule.start for rule in rules]
    while pending:
        if (state := pending.pop()) not in seen:
            seen.add(state)
            yield state
            pending += state.targets if isinstance(state, DecisionState) else [state.next]


def _empty_moves(state: AtnState, nullable: set[AtnRule]) -> list[AtnState]:
    if isinstance(state, DecisionState):
        return state.targets
    if isinstance(state, CallState):
        return [state.callee.start, state.next] if state.callee in nullable else [state.callee.start]
    return [] if isinstance(state, StopState | MatchState) else [state.next]
