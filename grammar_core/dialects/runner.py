"""What a dialect provides if its tool has its own way to run an input."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence

from grammar_core.model.grammar import Rule
from grammar_core.model.inputs import Indenter, Lexeme, Scan
from grammar_core.model.lexspec import Lexing
from grammar_core.model.regex import Regex
from grammar_core.model.scanner_dfa import ScannerDfa
from grammar_core.parsing.outcome import Outcome


class Runner(ABC):
    """Belongs to one version of one file. It is made on the protocol's thread, so it builds nothing until it runs."""

    methods: tuple[str, ...] = ()
    """The values of `--method` that ask for the tool's own parser. Giving no method asks for it too."""

    @property
    @abstractmethod
    def key(self) -> Hashable:
        """Two versions of a file have equal keys only if they run every input alike. The key must be quick to make."""

    @abstractmethod
    def parse(self, text: str, start: str, method: str | None, names: Sequence[Lexeme] | None) -> Outcome:
        """`names` are the tokens, if the text gives them by name. Raises `CannotRun` and `LimitExceeded`."""

    def hurried(self, steps: int) -> "Runner":
        """A runner for many short inputs, which share so many steps, if the tool's steps can be counted."""
        return self

    def without_repairs(self) -> "Runner":
        """A runner that spends no time on finding a repair for an error."""
        return self

    def profiling(self) -> "Runner | None":
        """A runner whose outcomes have `tallies`. None if the tool's parser makes no decisions by looking ahead."""
        return None

    def labels_of(self, rule: Rule) -> Sequence[str]:
        """The label or the empty string for each alternative of all the rules with this one's name, in their order."""
        return ()

    @abstractmethod
    def counting(self) -> "Runner":
        """A runner whose outcomes have a `usage`, and whose scans have `winners`."""

    @property
    def slows_with_size(self) -> bool:
        """Whether the time for each token grows with the grammar, as it does for Earley's parser."""
        return False

    @property
    def has_base_class(self) -> bool:
        """Whether the parser extends a class of the user's, which may do anything to the tokens that it reads."""
        return False

    @property
    def may_read_channels(self) -> bool:
        """Whether the parser has code, which may ask for the tokens of another channel."""
        return False

    @property
    def lexing(self) -> Lexing | None:
        """None if the tool's scanner takes the longest match of all its rules, as gramlens's own does."""
        return None

    @property
    def is_contextual(self) -> bool:
        """Whether a lexer of `lexing` tries only the terminals that the state of an LALR parser has actions for."""
        return False

    def terminal_patterns(self) -> dict[int, Regex]:
        """For a lexer of `lexing`: each rule's index and its pattern, written out, in the order that they are tried."""
        return {}

    @property
    def indenter(self) -> Indenter | None:
        return None

    @property
    def lacks_indenter(self) -> bool:
        """Whether the grammar declares the tokens of its tool's usual indenter, and the settings name no indenter."""
        return False

    def scan(self, text: str, with_steps: bool) -> Scan | None:
        """Returns None to leave the scan to gramlens's own scanner. Raises `CannotRun` and `LimitExceeded`."""
        return None

    @property
    def tokenizer(self) -> Callable[[str], list[str] | None] | None:
        """Gives a text's tokens, or None at an error. None unless the tool's scanner is quick and needs no parser."""
        return None

    def scanner_dfa(self, is_finite: bool = True) -> ScannerDfa | None:
        """None if the patterns' longest match will do. A finite one cuts nesting short. Raises `CannotRun`."""
        return None
