"""Runs two scanners on one text, each only as far as its code is followed, and says how they are sure to differ."""

from collections.abc import Iterable
from itertools import accumulate

from grammar_core.comparison.results import DifferenceKind
from grammar_core.comparison.scanner_pair import ScannerPair, ScannerVersion
from grammar_core.model.inputs import Lexeme
from grammar_core.model.scanner_code import Certain, Passage
from grammar_core.model.scanner_dfa import Piece

NOT_FOLLOWED = "(not followed)"
"""Stands for the rest of a text, where unfollowed code decides what the tokens are."""
_GROWTH = {"begin": 0, "push": 1, "pop": -1}


class SureRun:
    def __init__(self, version: ScannerVersion, text: str, condition: str) -> None:
        self.version, self.text = version, text
        self.tokens: list[Piece] = []
        self.fails = False
        self.unsure_from: int | None = None
        self.calls: set[str] = set()
        """The functions that ran and are defined elsewhere."""
        self.doubts: list[Passage] = []
        """The code that ran and was taken on trust."""
        self._run(condition)

    def _run(self, condition: str) -> None:
        version, depth = self.version, 1
        for piece in version.dfa.pieces(self.text, condition):
            winner, start, end = piece
            certain, is_fatal = version.certain(winner), underflows(depth, winner.effect.switches)
            # A run that starts outside the initial condition may have more on its stack, so a pop may be safe.
            if certain is Certain.NOTHING or (is_fatal and condition != version.spec.conditions[0].name):
                self.unsure_from = start
                return
            if is_fatal or version.fails(winner):
                self.fails = True
                return
            depth += sum(_GROWTH[verb] for verb, _ in winner.effect.switches)
            if winner.rule is not None:
                action = version.code.actions[winner.rule]
                self.calls |= action.calls
                self.doubts += [action.doubt] if action.doubt else []
            self.tokens += [] if winner.effect.skipped else [piece]
            if certain is Certain.TOKEN and end < len(self.text):
                self.unsure_from = end
                return

    @property
    def lexemes(self) -> tuple[Lexeme, ...] | None:
        if self.fails:
            return None
        text, rest = self.text, self.unsure_from
        sure = (
            Lexeme(self.version.token(its, text[start:end]), text[start:end], start) for its, start, end in self.tokens
        )
        return (*sure, *(() if rest is None else (Lexeme(NOT_FOLLOWED, text[rest:], rest),)))


def underflows(depth: int, switches: Iterable[tuple[str, str]]) -> bool:
    """Whether the switches pop the last start condition, which stops both flex's scanner and ANTLR's."""
    return 0 in accumulate((_GROWTH[verb] for verb, _ in switches), initial=depth or 1)


def kind_of_difference(pair: ScannerPair, old: SureRun, new: SureRun) -> DifferenceKind | None:
    is_sure = old.unsure_from is None and new.unsure_from is None
    if old.fails != new.fails and is_sure:
        return DifferenceKind.GAINED if old.fails else DifferenceKind.LOST
    for ours, theirs in zip(old.tokens, new.tokens, strict=False):
        if (ours.start, ours.end) != (theirs.start, theirs.end):
            return DifferenceKind.SPLIT
        if not pair.are_alike(ours.winner, theirs.winner, old.text[ours.start : ours.start + 1]):
            return DifferenceKind.RENAMED
    shorter, longer = sorted((old, new), key=lambda run: len(run.tokens))
    lacks_a_token = len(shorter.tokens) < len(longer.tokens) and shorter.unsure_from is None
    return DifferenceKind.SPLIT if lacks_a_token else None
