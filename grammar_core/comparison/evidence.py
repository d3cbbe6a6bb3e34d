"""Runs each sentence that a search proposes through both versions, and keeps the shortest for each change."""

from typing import NamedTuple

from grammar_core.analysis.cfg import END
from grammar_core.base.budget import LimitExceeded
from grammar_core.comparison.attempts import Attempt, Row, tree_of
from grammar_core.comparison.blame import Blame, Suspect
from grammar_core.comparison.regrouping import Grouping
from grammar_core.comparison.results import Difference, DifferenceKind, Response
from grammar_core.comparison.sides import Side
from grammar_core.model.inputs import CannotRun


class Witness(NamedTuple):
    kind: DifferenceKind
    sentence: Row
    attempts: tuple[Attempt, Attempt]
    suspects: list[Suspect]
    weight: int

    @property
    def keys(self) -> list[object]:
        return [suspect.key for suspect in self.suspects] or [self.kind]


class Evidence:
    def __init__(self, old: Side, new: Side, blame: Blame, grouping: Grouping | None) -> None:
        """Without `grouping`, only the languages are compared."""
        self.old, self.new, self.blame, self.grouping = old, new, blame, grouping
        self.tried: set[Row] = set()
        self.has_run = False
        self.failures: list[str] = []
        """Why some sentences could not be run."""
        self._best: dict[object, Witness] = {}
        self._explained: set[object] = set()

    @property
    def longest(self) -> int | None:
        """Of the sentences that are kept. None if there is none."""
        return max((len(each.sentence) for each in self.shown()), default=None)

    def explains(self, suspect: Suspect) -> bool:
        return suspect.key in self._explained

    def keeps(self, witness: Witness) -> bool:
        return self._best[witness.keys[0]] is witness

    def offer(self, row: Row) -> None:
        while row and row[-1] == END:
            row = row[:-1]
        self.old.effort.spend()
        if row not in self.tried and END not in row:
            try:
                witness = self._witness(row)
            except (CannotRun, LimitExceeded) as reason:
                self.failures.append(str(reason))
                witness = None
            self.tried.add(row)
            if witness and all(witness.weight < self._best[key].weight for key in witness.keys if key in self._best):
                self._best[witness.keys[0]] = witness
                self._explained.update(witness.keys)

    def _witness(self, sentence: Row) -> Witness | None:
        attempts = before, after = self.old.attempt(sentence), self.new.attempt(sentence)
        self.has_run |= before.accepted or after.accepted
        kind, place = DifferenceKind.REGROUPED, None
        if before.accepted != after.accepted:
            kind, place = (DifferenceKind.LOST, after.stop) if before.accepted else (DifferenceKind.GAINED, before.stop)
        elif self.grouping and before.accepted and before.is_only_parse and after.is_only_parse:
            self.old.effort.spend(2 * (len(before.reductions) + len(after.reductions)))
            place = self.grouping.place(tree_of(self.old.cfg, before), tree_of(self.new.cfg, after))
        if place is None:
            return None
        weight = (self.old if before.accepted else self.new).shortest.length_of(sentence)
        return Witness(kind, sentence, attempts, self.blame.suspects(sentence, attempts, place), weight)

    def shown(self) -> list[Witness]:
        """A sentence that goes through a change which a shorter one has shown may have no other cause."""
        shown: dict[object, Witness] = {}
        for witness in sorted(self._best.values(), key=lambda each: each.weight):
            if shown.keys().isdisjoint(witness.keys):
                shown[witness.keys[0]] = witness
        return sorted(shown.values(), key=lambda each: (len(each.sentence), [*DifferenceKind].index(each.kind)))

    def differences(self) -> tuple[Difference, ...]:
        return tuple(self._difference(each) for each in self.shown() if self._is_confirmed(each))

    def _is_confirmed(self, witness: Witness) -> bool:
        """A runner that was spared the sentence has its turn."""
        self.old.effort.announce("Confirming the sentences")
        sides = zip((self.old, self.new), witness.attempts, strict=True)
        spared = [side for side, attempt in sides if side.runner and not attempt.accepted]
        try:
            return not any(side.by_runner(witness.sentence).accepted for side in spared)
        except (CannotRun, LimitExceeded) as reason:
            self.failures.append(str(reason))
            return False

    def _difference(self, witness: Witness) -> Difference:
        places = witness.suspects[0].culprits() if witness.suspects else {}
        old, new = (
            Response(tree_of(side.cfg, attempt) if attempt.accepted else None, culprit=places.get(side))
            for side, attempt in zip((self.old, self.new), witness.attempts, strict=True)
        )
        speaker = self.old if witness.kind is DifferenceKind.LOST else self.new
        start, tokens = speaker.start_of(witness.sentence)
        return Difference(witness.kind, speaker.spelled(tokens), old, new, start=start)
