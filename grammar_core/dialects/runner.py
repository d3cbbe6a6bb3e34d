"""What a dialect provides if its tool has its own way to run an input."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence

from grammar_core.model.inputs import Lexeme, Scan
from grammar_core.model.scanner_dfa import ScannerDfa
from grammar_core.parsing.outcome import Outcome


class Runner(ABC):
    """Belongs to one version of one file. It is made on the protocol's thread, so it builds nothing until it runs."""

    methods: tuple[str, ...] = ()
    """The values of `--method` that ask for the tool's own parser, as giving none does."""

    @property
    @abstractmethod
    def key(self) -> Hashable:
        """Equal for two versions of a file only if they run every input alike. It must be quick."""

    @abstractmethod
    def parse(self, text: str, start: str, method: str | None, names: Sequence[Lexeme] | None) -> Outcome:
        """`names` are the tokens, if the text gives them by name. Raises `CannotRun` and `LimitExceeded`."""

    def scan(self, text: str, with_steps: bool) -> Scan | None:
        """None leaves it to gramlens's own scanner. Raises `CannotRun` and `LimitExceeded`."""
        return None

    def scanner_dfa(self) -> ScannerDfa | None:
        """For comparing scanners. None leaves it to the longest match of the patterns. Raises `CannotRun`."""
        return None
