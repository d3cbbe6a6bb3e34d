"""Left recursion, A ⇒⁺ A α, and cycles, A ⇒⁺ A, each with the shortest path that shows it."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.digraph import Digraph
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, bits_of
from grammar_core.base.budget import checkpoint
from grammar_core.base.lazy import lazy

_MOST_SEARCHED = 200
"""The most rules that one search for a path visits. Every rule of a loop is searched from, which is quadratic."""


class Step(NamedTuple):
    """From a production's head to the symbol at `place` in its body."""

    production: int
    place: int


class Recursion:
    """The loops of one relation between nonterminals."""

    def __init__(self, sets: Sets, places: Callable[[int], Iterable[int]]) -> None:
        """`places` gives the places in a production's body to which its head leads. No terminal comes before them."""
        self.cfg = cfg = sets.cfg
        self._steps: dict[int, list[Step]] = {nonterminal: [] for nonterminal in cfg.nonterminals}
        bodies, accept = cfg.bodies, cfg.accept
        for production in cfg.productions:
            if (body := bodies[production]) and body[0] > accept:
                for place in places(production):
                    if body[place] > accept:
                        self._steps[cfg.heads[production]].append(Step(production, place))
        self._reached = Digraph(self._define)

    def _define(self, nonterminal: int) -> tuple[Bits, list[int]]:
        targets = [self.target(step) for step in self._steps[nonterminal]]
        return bits_of(targets), targets

    def target(self, step: Step) -> int:
        return self.cfg.bodies[step.production][step.place]

    def leads(self, source: int, target: int) -> bool:
        return bool(self._reached[source] >> target & 1)

    def __contains__(self, nonterminal: int) -> bool:
        return self.leads(nonterminal, nonterminal)

    def __iter__(self) -> Iterator[int]:
        targets = {self.target(step) for steps in self._steps.values() for step in steps}
        return (symbol for symbol, steps in self._steps.items() if steps and symbol in targets and symbol in self)

    def returning(self, nonterminal: int) -> list[Step]:
        """The first steps of the loops through `nonterminal`."""
        return [step for step in self._steps[nonterminal] if self.leads(self.target(step), nonterminal)]

    def component(self, nonterminal: int) -> list[int]:
        """The nonterminals that are recursive through each other with this one."""
        return self._components[self._reached[nonterminal]] if nonterminal in self else []

    @lazy
    def _components(self) -> dict[Bits, list[int]]:
        """Two recursive nonterminals reach the same ones if and only if they reach each other."""
        components: dict[Bits, list[int]] = {}
        for nonterminal in self:
            components.setdefault(self._reached[nonterminal], []).append(nonterminal)
        return components

    def path(self, nonterminal: int) -> list[Step]:
        """A shortest loop; among very many nonterminals, perhaps only the first step of some loop."""
        checkpoint()
        paths: dict[int, list[Step]] = {nonterminal: []}
        pending = [nonterminal]
        for source in pending:
            for step in self._steps[source]:
                target = self.target(step)
                if target == nonterminal:
                    return [*paths[source], step]
                if target not in paths and len(paths) < _MOST_SEARCHED and self.leads(target, nonterminal):
                    paths[target] = [*paths[source], step]
                    pending.append(target)
        return self.returning(nonterminal)[:1]

    def names_along(self, path: list[Step], written_only: bool = True) -> list[str]:
        """The rules that a loop passes, ending with its start. An ellipsis stands for the steps that a path lacks."""
        cfg, start = self.cfg, self.cfg.heads[path[0].production]
        names = [cfg.names[target] for target in map(self.target, path) if target in cfg.written or not written_only]
        return names if self.target(path[-1]) == start else [*names, "…", cfg.names[start]]


def left_recursion(sets: Sets) -> Recursion:
    return Recursion(sets, lambda production: range(len(sets.first.corners(sets.cfg.bodies[production]))))


def is_direct(cfg: Cfg, production: int) -> bool:
    """Whether a production is an alternative that begins with its own rule, outside any bracket or repetition."""
    head = cfg.heads[production]
    if head not in cfg.written or cfg.bodies[production][:1] != (head,):
        return False
    rule, path = cfg.origins[production]
    return cfg.grammar.rules[rule].alternatives[path[0]].terms[0] == cfg.names[head]


def indirect_left_recursion(sets: Sets) -> Recursion:
    """Left recursion without the first step of each direct alternative."""

    def places(production: int) -> range:
        corners = sets.first.corners(sets.cfg.bodies[production])
        return range(1 if is_direct(sets.cfg, production) else 0, len(corners))

    return Recursion(sets, places)


def idle_loops(sets: Sets, nonterminal: int) -> list[int]:
    """The directly left-recursive alternatives in which all that follows the recursion can be empty."""
    cfg = sets.cfg
    loops = (production for production in cfg.alternatives[nonterminal] if is_direct(cfg, production))
    return [production for production in loops if sets.nullable.issuperset(cfg.bodies[production][1:])]


def cycles(sets: Sets) -> Recursion:
    bodies, nullable = sets.cfg.bodies, sets.nullable

    def alone(production: int) -> list[int]:
        """The places whose symbol can be all that is left of the body."""
        body = bodies[production]
        if len(body) == 1:
            return [0]
        if body[0] not in nullable and body[1] not in nullable:
            return []
        solid = [place for place, symbol in enumerate(body) if symbol not in nullable]
        return [] if len(solid) > 1 else solid or list(range(len(body)))

    return Recursion(sets, alone)
