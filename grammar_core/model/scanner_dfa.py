"""A scanner seen as a DFA whose states know which rule wins, whatever tool it is for."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

from grammar_core.base.bits import Bits
from grammar_core.base.lazy_dfa import LazyState
from grammar_core.model.chars import Chars
from grammar_core.model.inputs import LOOPS
from grammar_core.model.lexspec import Effect

END = ""
"""The character that follows the last character of a text."""


class Winner(NamedTuple):
    rule: int | None
    """The rule's index in the `LexSpec`. None where no rule matches."""
    effect: Effect


NO_RULE = Winner(None, Effect())
LOOPING = Winner(None, Effect(code=LOOPS))


class Piece(NamedTuple):
    """What one or more matches took from a text."""

    winner: Winner
    start: int
    end: int


ScannerState: TypeAlias = LazyState[Any, Winner]
"""Only its own DFA knows what its members are."""


class TrailingContext(NamedTuple):
    """The start states of two DFAs, for a rule that matches its head only before its tail."""

    winner: Winner
    head: ScannerState
    tail: ScannerState


class ScannerDfa(ABC):
    """The DFA is built only as far as it is followed. A scanner of bytes reads each byte as a Latin-1 character."""

    sets: set[Chars]
    """Two characters that belong to the same sets here lead to the same states."""
    gaps: list[str]
    """Sentences that say where the DFA has turned out to differ from the scanner."""

    @abstractmethod
    def start(self, condition: str, at_line_start: bool) -> ScannerState: ...

    @abstractmethod
    def open_rules(self, state: ScannerState) -> Bits:
        """The rules that match in this state, or may match further on."""

    def cost(self, state: ScannerState) -> int:
        """How many usual moves take as long as a new move from this state."""
        return 1

    def contexts(self, condition: str) -> tuple[TrailingContext, ...]:
        return ()

    @abstractmethod
    def pieces(self, text: str, condition: str) -> Iterator[Piece]:
        """Runs the scanner itself on a text. The pieces include skipped text."""
