"""The causes that several dialects share. A dialect's own are in its `causes.py`."""

from collections.abc import Collection, Iterable
from enum import Enum
from typing import NamedTuple

from grammar_core.base.wording import MOST_GUESSES, closest, code, suggesting
from grammar_core.diagnostics.diagnostic import Cause
from grammar_core.model.sites import InRule


class FixedCause(Enum):
    """A family of causes that have no fields. A member's value is its message."""

    @property
    def message(self) -> str:
        return str(self.value)


class LostSentence(NamedTuple):
    """The parser rejects a sentence, and would accept it if it took the other side of a conflict."""

    tokens: tuple[str, ...]
    """Their aliases, or else their names, as `parse --as names` takes them."""
    start: str = ""
    """The start symbol that it is a sentence of, if the grammar has several."""
    loops: bool = False
    """Whether the parser goes round in circles on it, and so never gets to an error."""
    parser: str = "parser"
    """What a message calls the parser, where the file is not written for just one."""

    @property
    def spelled(self) -> str:
        sentence = code(" ".join(self.tokens), 400) if self.tokens else "the empty input"
        return f"{sentence} as {code(self.start)}" if self.start else sentence

    @property
    def message(self) -> str:
        if self.loops:
            return f"The {self.parser} loops for ever on {self.spelled}."
        return f"The {self.parser} rejects {self.spelled}."


class UnknownName(NamedTuple):
    """A symbol, directive, option or the like that does not exist."""

    name: str
    guess: str
    """The known name that was probably meant; empty if none is close."""
    statement: str
    advice: str = ""
    """What follows the statement when there is no guess."""

    @property
    def message(self) -> str:
        return self.statement + (suggesting(self.guess) or self.advice)


def unknown_name(name: str, known: Iterable[str], statement: str, advice: str = "") -> UnknownName:
    return UnknownName(name, closest(name, known) or "", statement, advice)


def guess_of(cause: Cause) -> str:
    return cause.guess if isinstance(cause, UnknownName) else ""


class KnownNames:
    """`unknown_name` for one set of names. Only the first few mistakes get a guess, since each reads all the names."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = names
        self._guesses: dict[str, str] = {}

    def lack(self, name: str, statement: str) -> UnknownName:
        if name not in self._guesses and len(self._guesses) < MOST_GUESSES:
            self._guesses[name] = closest(name, self._names) or ""
        return UnknownName(name, self._guesses.get(name, ""), statement)


class Unclosed(NamedTuple):
    """A bracket, quote or comment that has no end."""

    opener: str
    closer: str
    statement: str = ""
    """The message, where the usual one does not fit."""

    @property
    def message(self) -> str:
        return self.statement or f"This `{self.opener}` is not closed: `{self.closer}` is missing."


def unclosed_quote(quote: str) -> Unclosed:
    return Unclosed(quote, quote, "This quote is not closed.")


def unclosed_on_line(opener: str, statement: str = "") -> Unclosed:
    """A string, a set or a pattern between slashes."""
    closer = {"[": "]", "‘": "’", "“": "”"}.get(opener, opener)
    return Unclosed(opener, closer, statement or f"This `{opener}` is not closed on its line.")


class MissingColon(NamedTuple):
    """A rule's name with no colon after it."""

    name: str
    may_be_alternative: bool = False
    """Whether it may be one more alternative of the rule before, which a `;` has ended too soon."""

    @property
    def message(self) -> str:
        if self.may_be_alternative:
            return f"A colon must follow the name {code(self.name, 30)}, or the `;` before it should be `|`."
        return f"A colon must follow the name {code(self.name)}."


class MergeMarker(FixedCause):
    """A line such as `<<<<<<< HEAD`."""

    LEFT_OVER = "This line is left from a merge. Keep one version, and remove the markers."


class HiddenAlternative(NamedTuple):
    """An alternative that is never chosen."""

    site: InRule
    winner: InRule
    """The first alternative of the same decision that takes its shortest input."""
    message: str


class FailedImport(NamedTuple):
    reason: str
    unchecked: str = ""
    """What the checks leave out because of it. That is of no concern to a command that stops here."""

    @property
    def message(self) -> str:
        return f"{self.reason} {self.unchecked}".rstrip()
