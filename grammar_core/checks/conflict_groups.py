"""The conflicts of an LR table, in groups that each have one cause."""

from collections.abc import Hashable, Iterable, Iterator

from grammar_core.analysis.analysis import Analysis, Verdict
from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.conflicts import Conflict, Conflicts
from grammar_core.analysis.lr.followers import Followers
from grammar_core.base.bits import Bits, bits_of, members, union
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived
from grammar_core.base.lazy import lazy
from grammar_core.base.partition import Partition
from grammar_core.checks.conflict_causes import Causes, ConflictCause, ConflictShare
from grammar_core.checks.conflict_diagnosis import Diagnoser, Diagnosis
from grammar_core.checks.conflict_shapes import Shape
from grammar_core.checks.sites import echoed
from grammar_core.model.codes import Code


class ConflictGroup:
    def __init__(self, name: str, shares: list[ConflictShare], diagnosis: Diagnosis, cfg: Cfg) -> None:
        self.name = name
        """The name of the `DiagnosticGroup` that shows this group."""
        self.shares = shares
        """The shares come in the order of their productions."""
        self.diagnosis, self.shape = diagnosis, diagnosis.shape
        self._cfg = cfg

    @lazy
    def productions(self) -> list[int]:
        """The productions whose reduction is in conflict."""
        return list(dict.fromkeys(share.production for share in self.shares))

    @lazy
    def tokens(self) -> Bits:
        return union(share.blame.tokens for share in self.shares)

    @lazy
    def count(self) -> int:
        """The number of conflicts: one for each state, token and reduction that loses there."""
        cells: dict[tuple[State, int], Bits] = {}
        for production, _, blame, places in self.shares:
            for state, tokens in places:
                cells[state, production] = cells.get((state, production), 0) | tokens & blame.tokens
        return sum(tokens.bit_count() for tokens in cells.values())

    def conflicts(self) -> Iterator[Conflict]:
        """Every pair of items. There can be tens of thousands."""
        return (conflict for share in self.shares for conflict in share.conflicts(self._cfg))


class ConflictGroups:
    def __init__(self, verdict: Verdict) -> None:
        self._cfg = verdict.table.cfg
        diagnosed = _diagnosed(verdict) if verdict.conflicts.productions else []
        self.all = [
            ConflictGroup(_echo(verdict, shares[0]) or f"{verdict.method}-{number}", shares, diagnosis, self._cfg)
            for number, (shares, diagnosis) in enumerate(diagnosed, 1)
        ]
        self._by_items: dict[tuple[int, ...], list[tuple[Bits, ConflictGroup]]] = {}
        for group in self.all:
            for production, rival, blame, _ in group.shares:
                items = (production, rival) if isinstance(rival, int) else (production, rival.head, rival.dot)
                self._by_items.setdefault(items, []).append((blame.tokens, group))

    def of(self, conflict: Conflict) -> ConflictGroup:
        rival = (self._cfg.heads[conflict.rival], conflict.dot) if conflict.shifts else (conflict.rival,)
        return next(group for tokens, group in self._by_items[conflict.reduced, *rival] if tokens & conflict.tokens)

    def named(self, name: str) -> ConflictGroup | None:
        return next((group for group in self.all if group.name == name), None)


groups_of = derived(ConflictGroups)


def _echo(verdict: Verdict, share: ConflictShare) -> str | None:
    cfg, adjacency = verdict.table.cfg, share.blame.adjacency
    if share.blame.shape is Shape.DUPLICATE:
        return echoed(Code.DUPLICATE_ALTERNATIVE, cfg.site(share.production))
    if adjacency and adjacency.right in verdict.table.automaton.sets.nullable:
        production = adjacency.production
        if cfg.bodies[production] == (cfg.heads[production], adjacency.right):
            return echoed(Code.CYCLE, cfg.site(production))
    return None


def _diagnosed(verdict: Verdict) -> list[tuple[list[ConflictShare], Diagnosis]]:
    """Shares go together if they have a key in common, or if a closer look finds one fault in one alternative."""
    causes = Causes(verdict.table)
    diagnoser = Diagnoser(causes, Followers(verdict.table.automaton))
    found: dict[Hashable, tuple[list[ConflictShare], Diagnosis]] = {}
    for number, shares in enumerate(_by_keys(_shares(verdict, causes))):
        diagnosis = diagnoser.of(shares)
        is_narrower = diagnosis.shape is not shares[0].blame.shape
        key = (diagnosis.shape, diagnosis.blamed, diagnosis.symbol) if is_narrower else number
        if key in found:
            shares, diagnosis = sorted(found[key][0] + shares, key=lambda share: share.production), found[key][1]
        found[key] = shares, diagnosis
    return list(found.values())


def _by_keys(shares: list[ConflictShare]) -> Iterable[list[ConflictShare]]:
    partition = Partition()
    for shape, keys in dict.fromkeys((share.blame.shape, share.blame.keys) for share in shares):
        partition.join(*((shape, key) for key in keys))
    together: dict[Hashable, list[ConflictShare]] = {}
    for share in shares:
        together.setdefault(partition.find((share.blame.shape, share.blame.keys[0])), []).append(share)
    return together.values()


def _shares(verdict: Verdict, causes: Causes) -> list[ConflictShare]:
    """An early choice is blamed on precedence if other conflicts need its tokens ranked anyway."""
    shares = list(_blamed(verdict.conflicts, causes))
    keys = (key for share in shares if share.blame.shape is Shape.OPERATOR for key in share.blame.keys)
    unranked = bits_of(key for key in keys if isinstance(key, int))
    for index, (production, rival, blame, places) in enumerate(shares):
        lacking = causes.lacking(production, blame.tokens) if blame.shape is Shape.EARLY_CHOICE else 0
        if lacking and not lacking & ~unranked:
            cause = ConflictCause(Shape.OPERATOR, blame.tokens, (*members(lacking),))
            shares[index] = ConflictShare(production, rival, cause, places)
    return shares


def _blamed(conflicts: Conflicts, causes: Causes) -> Iterator[ConflictShare]:
    for production in conflicts.productions:
        checkpoint()
        for prefix, tokens, places in conflicts.shifting(production):
            for state, here in places:
                if fresh := here & tokens:
                    for blame in causes.of_shifts(production, prefix, state, fresh):
                        yield ConflictShare(production, prefix, blame, places)
                    if not (tokens := tokens ^ fresh):
                        break
        for conflict in conflicts.reduce_reduce(production):
            blame = causes.of_reductions(production, conflict.rival, *conflict.places[0])
            yield ConflictShare(production, conflict.rival, blame._replace(tokens=conflict.tokens), conflict.places)


def causes_of_surplus(analysis: Analysis, verdict: Verdict) -> set[str]:
    """The groups that lack a precedence, and whose conflicts number exactly the surplus over `%expect`.

    Where there is such a group, the author has most likely accepted the other conflicts.
    """
    accepted = analysis.grammar.expected.shift_reduce
    if not accepted or verdict.method not in analysis.grammar.methods:
        return set()
    surplus = verdict.table.shift_reduce - accepted
    groups = groups_of(verdict).all if surplus > 0 else []
    lacking = (group for group in groups if group.shape in (Shape.OPERATOR, Shape.OPERATOR_IN_RULE))
    return {group.name for group in lacking if group.count == surplus}
