"""Inputs for a grammar."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from grammar_core.base.edits import Span
from grammar_core.base.lines import Lines

if TYPE_CHECKING:
    from grammar_core.model.parser_code import ParserCode

LOOPS = "the scanner loops for ever here, on a match of no characters"
UNDERFLOW = "the scanner pops its empty stack of start conditions here, which ends the program"
NO_RULE = "(no rule)"
"""The rule of a `ScanStep` for text that nothing matches."""
ONLY_AS_BUILT = "This comes of how the built parser runs: by the rules alone, the input does as expected."

Nested: TypeAlias = "str | list[Nested]"
"""A parse tree as `[nonterminal, child…]`, where a leaf is its name."""


class CannotRun(Exception):
    """There is no verdict, through no fault of the input. The message is a sentence that says why."""


class UnrunnableGrammar(CannotRun):
    """The tool can build no parser, so every input would meet the same fault."""


def placed(lines: Lines, offset: int, message: str) -> str:
    """A message about an input, after its line and column."""
    return f"{lines.spell(offset)}: {message}"


class Lexeme(NamedTuple):
    token: str
    text: str
    start: int = 0

    @property
    def span(self) -> Span:
        return Span(self.start, self.start + len(self.text))

    @property
    def name(self) -> str:
        """What a trace calls it."""
        return self.token


class IndexedLexeme(Lexeme):
    """A token that was given by its name with an index, as in `id1`."""

    @property
    def name(self) -> str:
        return self.text


class EndlessLexeme(Lexeme):
    """A token that the scanner returns at the end of the input, and then again each time that it is asked.

    It comes last, and has no text. The parser never gets the end marker.
    """


class StrayLexeme(Lexeme):
    """What a scanner hands over that is no token of the rules: the undefined token, or the error token.

    By the error token, the scanner says that it has reported an error itself.
    """


class Miscut(NamedTuple):
    """A match of the scanner that is the cause of an error: with other tokens for its text, the parser goes on."""

    taken: Lexeme
    """Its token is empty if the text was skipped, or made no token of the rules."""
    wanted: tuple[Lexeme, ...]
    rule: str
    """Empty if no rule matched."""
    file: str
    """Empty if the scanner is in the grammar's own file."""
    line: int
    """Lines count from 1. A rule that is imported has 0."""
    is_accepted: bool
    """Whether the parser then accepts the whole input."""


class Indenter(NamedTuple):
    """The tokens of a stage after the scanner that turns indentation into brackets."""

    newline: str
    indent: str
    dedent: str


class ScanStep(NamedTuple):
    """One longest match."""

    rule: str
    text: str
    start: int
    condition: str
    skipped: bool = False
    error: str = ""
    """Why the scanner fails here, if it does: a sentence without its capital and its full stop."""
    read: str = ""
    """All that was read before backing up. This and `matches` may be left out unless the steps are shown."""
    matches: Sequence[tuple[int, list[str]]] = ()
    """Each length at which some rules matched, with those rules."""
    token: str = ""
    """The token's type, if a lexer command changes it."""


class Scan(NamedTuple):
    steps: Iterable[ScanStep]
    """They can be iterated only once. Skipped text may be left out unless the steps are shown."""
    caveats: Sequence[str] = ()
    """The patterns and actions that could not be followed."""
    notes: Sequence[str] = ()
    """How the scan ends, if not simply with the text."""
    winners: Mapping[int, int] = MappingProxyType({})
    """How often each rule has matched, if the scan was asked to count that."""


class Example(NamedTuple):
    """An input that the author says the grammar accepts, or rejects."""

    accepts: bool
    lexemes: tuple[Lexeme, ...] = ()
    fault: str = ""
    """Why its text cannot be split into tokens. Empty if it can."""
    caveats: tuple[str, ...] = ()
    """The patterns and actions that gramlens could not follow. They may be the cause of a `fault`."""
    guessed: "Example | None" = None
    """The example as it is without the scanner's code, if that differs. One that passes in this way gets no warning."""
    trial: Callable[[], str] | None = None
    """Runs the example with the dialect's own parser, and returns its error. Raises `CannotRun`."""
    parser_code: "ParserCode | None" = None
