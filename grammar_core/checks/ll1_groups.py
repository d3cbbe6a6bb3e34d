"""The conflicts of an LL(1) table, in groups that each have one cause."""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_core.analysis.adjacency import Adjacencies, Adjacency
from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.ll1 import Ll1Conflict
from grammar_core.base.bits import Bits, lowest
from grammar_core.base.first_line import few
from grammar_core.base.wording import code
from grammar_core.checks.group_headlines import followed_by, with_count
from grammar_core.diagnostics.diagnostic import DiagnosticGroup
from grammar_core.model.codes import Code
from grammar_core.model.method import Method
from grammar_core.model.sites import ConflictId


class Ll1Cause(NamedTuple):
    name: str
    """Conflicts that one change would cure have the same name."""
    kind: Code
    adjacency: Adjacency | None = None


class Ll1Causes:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.sets, self.cfg = analysis, analysis.sets, analysis.sets.cfg
        self._adjacencies = Adjacencies(analysis.sets)

    def of(self, conflict: Ll1Conflict, kind: Code) -> Ll1Cause:
        """`kind` is the diagnostic that accounts for the conflict."""
        head = self.cfg.heads[conflict.later]
        rule = self.cfg.ordinal(head)
        if kind is Code.LEFT_RECURSION:
            return Ll1Cause(self.loop_name(head), kind)
        if kind is Code.COMMON_PREFIX:
            return Ll1Cause(f"ll1-prefix-{rule}-{self.cfg.ordinal(self.cfg.bodies[conflict.later][0])}", kind)
        if conflict.tokens != conflict.through_follow:
            token = lowest(conflict.tokens & ~conflict.through_follow)
            return Ll1Cause(f"ll1-first-{rule}-{self.cfg.ordinal(token)}", kind)
        if self._are_both_empty(conflict):
            return Ll1Cause(f"ll1-empty-{rule}", kind)
        for adjacency, _ in self._adjacencies.sources(conflict.tokens, head, head):
            return Ll1Cause(f"ll1-adjacent-{adjacency.production}-{adjacency.place}", kind, adjacency)
        return Ll1Cause(f"ll1-follow-{rule}-{self.cfg.ordinal(lowest(conflict.tokens))}", kind)

    def loop_name(self, head: int) -> str:
        """The name of a group, which is the same for all the rules that are left-recursive through each other."""
        return f"ll1-loop-{self.cfg.ordinal(self.analysis.left_recursion.component(head)[0])}"

    def grouped(self, conflicts: Iterable[tuple[Ll1Conflict, Code]]) -> dict[DiagnosticGroup, list[Ll1Conflict]]:
        found: dict[str, tuple[Ll1Cause, list[Ll1Conflict]]] = {}
        for conflict, kind in conflicts:
            cause = self.of(conflict, kind)
            found.setdefault(cause.name, (cause, []))[1].append(conflict)
        return {self._group(cause, members): members for cause, members in found.values()}

    def _group(self, cause: Ll1Cause, conflicts: list[Ll1Conflict]) -> DiagnosticGroup:
        cfg, first = self.cfg, conflicts[0]
        cells: dict[int, Bits] = {}
        for conflict in conflicts:
            cells[cfg.heads[conflict.later]] = cells.get(cfg.heads[conflict.later], 0) | conflict.tokens
        if cause.adjacency and len(conflicts) > 1:
            words, blamed = followed_by(self.sets, cause.adjacency), cause.adjacency.production
        else:
            words, blamed = self._words(cause.kind, conflicts, cells[cfg.heads[first.later]]), first.later
        headline = with_count(words, sum(tokens.bit_count() for tokens in cells.values()))
        example = ConflictId(Method.LL1, first.later, first.earlier)
        return DiagnosticGroup(cause.name, headline, cfg.site(blamed), example)

    def _words(self, kind: Code, conflicts: list[Ll1Conflict], in_conflict: Bits) -> list[str]:
        cfg, first = self.cfg.aliased, conflicts[0]
        head = cfg.heads[first.later]
        rule, tokens = code(cfg.names[head]), few(cfg.spell_set(in_conflict), 24, "or")
        count = len({production for conflict in conflicts for production in (conflict.earlier, conflict.later)})
        if kind is Code.LEFT_RECURSION:
            loop = self.analysis.left_recursion.component(head)
            names = [cfg.names[member] for member in loop if member in cfg.written] or [cfg.names[head]]
            return [f"{few(names, 55)} {'is' if len(names) == 1 else 'are'} left-recursive"]
        if kind is Code.COMMON_PREFIX:
            return [f"{count} alternatives of {rule} begin with {code(cfg.names[cfg.bodies[first.later][0]])}"]
        if first.tokens != first.through_follow:
            return [f"{tokens} can begin {count} alternatives of {rule}", f"{count} alternatives of {rule} begin alike"]
        if self._are_both_empty(first):
            return [f"{count} alternatives of {rule} can be empty"]
        return [
            f"{tokens} can begin {rule}, and can follow it when it is empty",
            f"{tokens} may begin or follow {rule}",
        ]

    def _are_both_empty(self, conflict: Ll1Conflict) -> bool:
        return self.sets.nullable.issuperset((*self.cfg.bodies[conflict.earlier], *self.cfg.bodies[conflict.later]))
