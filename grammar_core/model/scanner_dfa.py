"""A scanner seen as a DFA whose states know which rule wins, whatever tool it is for."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.base.bits import Bits
from grammar_core.model.chars import Chars
from grammar_core.model.inputs import LOOPS
from grammar_core.model.lexspec import Effect

END = ""
"""The sign that follows the last character of a text."""


class Winner(NamedTuple):
    rule: int | None
    """Its place in the `LexSpec`. None where no rule matches."""
    effect: Effect


NO_RULE = Winner(None, Effect())
LOOPING = Winner(None, Effect(code=LOOPS))


class Piece(NamedTuple):
    """What one or more matches took from a text."""

    winner: Winner
    start: int
    end: int


class ScannerState(ABC):
    """Two states of one DFA are equal only if they are the same object."""

    winner: Winner | None

    @abstractmethod
    def after(self, sign: str) -> "ScannerState | None":
        """None is the dead state."""

    @abstractmethod
    def open_rules(self) -> Bits:
        """Those that match here, or may further on."""


class TrailingContext(NamedTuple):
    """The start states of two DFAs, for a rule that matches its head only before its tail."""

    winner: Winner
    head: ScannerState
    tail: ScannerState


class ScannerDfa(ABC):
    """It is built only as far as it is followed. A scanner of bytes takes each as the character of that number."""

    sets: set[Chars]
    """Characters that are in the same ones lead to the same states."""
    gaps: list[str]
    """Sentences that say where it has turned out to differ from the scanner."""

    @abstractmethod
    def start(self, condition: str, at_line_start: bool) -> ScannerState: ...

    def contexts(self, condition: str) -> tuple[TrailingContext, ...]:
        return ()

    @abstractmethod
    def pieces(self, text: str, condition: str) -> Iterator[Piece]:
        """By a run of the scanner itself. Skipped text is among them."""
