"""Tries to prove of two parsers that no sentence is lost, and that none is gained."""

from collections.abc import Iterable

from grammar_core.comparison.proofs.languages import LanguageProofs
from grammar_core.comparison.proofs.proof import Proof
from grammar_core.comparison.proofs.silent_moves import ParserInclusion, SilentMoves
from grammar_core.comparison.proofs.simulation import is_simulated
from grammar_core.comparison.results import DifferenceKind
from grammar_core.comparison.search import Search
from grammar_core.comparison.walk import Divergence

_KINDS = (DifferenceKind.LOST, DifferenceKind.GAINED)


class ParserProofs:
    def __init__(self, search: Search) -> None:
        """`search` is told of each place that may show a difference."""
        self.search, self.evidence = search, search.evidence
        self.ruled_out: set[DifferenceKind] = set()
        self._inclusions: dict[DifferenceKind, ParserInclusion] = {}
        self._needs_live_moves = False

    @property
    def reshaped(self) -> set[int]:
        """The rules that may have a phrase in only one version's tree. Both kinds must have been ruled out."""
        lost, gained = self._inclusions.values()
        return lost.reshaped & gained.reshaped

    def attempt(
        self,
        share: float,
        *,
        by_production: bool = False,
        only_if_live: bool = False,
        kinds: Iterable[DifferenceKind] = _KINDS,
    ) -> None:
        """Spends up to `share` of the budget on each kind of difference that is neither found nor ruled out."""
        old, new = self.search.versions
        if any(version.runner or version.cfg.grammar.generalised for version in (old, new)):
            return
        if not (old.table_parser and new.table_parser and self.evidence.grouping):
            return
        moves = SilentMoves(
            old.table_parser, new.table_parser, self.evidence.grouping.telling, by_production=by_production
        )
        for kind in kinds:
            if kind not in self._inclusions and kind not in self.evidence.kinds:
                with old.budget.share(share, "Looking for a proof"):
                    self._rule_out(kind, moves, only_if_live)

    def attempt_by_rules(self, languages: LanguageProofs) -> None:
        """A parser with no conflict to settle has every sentence of the other parser if its rules derive them."""
        for kind, changes in zip(_KINDS, self.search.changes, strict=True):
            is_open = kind not in self.ruled_out | self.evidence.kinds
            if is_open and changes.other.takes_every_sentence and not (changes.version.runner or changes.other.runner):
                with changes.version.budget.share(0.05, "Looking for a proof"):
                    if languages.quick() or is_simulated(changes):
                        self.ruled_out.add(kind)

    def _rule_out(self, kind: DifferenceKind, moves: SilentMoves, only_if_live: bool) -> None:
        def is_refuted(divergence: Divergence) -> bool:
            self.search.complete([divergence])
            return kind in self.evidence.kinds

        if inclusion := moves.inclusion(kind is DifferenceKind.LOST, is_refuted, only_if_live=only_if_live):
            self.search.complete(inclusion.reshapings)
            self._inclusions[kind] = inclusion
            self.ruled_out.add(kind)
            self._needs_live_moves |= only_if_live

    def of_sameness(self) -> Proof | None:
        if len(self._inclusions) < 2 or self.evidence.kinds:
            return None
        if not self.reshaped:
            return Proof.LIVE_MOVES if self._needs_live_moves else Proof.SILENT_MOVES
        may_regroup = all(inclusion.may_regroup for inclusion in self._inclusions.values())
        return Proof.RESHAPING if self._is_only_rewritten() and not may_regroup else None

    def _is_only_rewritten(self) -> bool:
        """Other phrases are put down to a rewrite only if nothing that settles a conflict has changed."""
        old, new = self.search.changes
        heads = {new.version.cfg.heads[production] for production in new.marked | new.moved}
        return bool(old.added or new.added) and not new.reranked and heads.isdisjoint(self.reshaped)
