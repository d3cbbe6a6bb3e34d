"""What the runner asks of the process that has Lark, and the replies. Symbols have gramlens's names in both."""

from collections.abc import Sequence
from typing import NamedTuple

from grammar_core.dialects.lark.runner.shapes import BodyShape
from grammar_core.model.inputs import Indenter, Lexeme

GIVEN = "given"
"""This stands in place of a lexer when the input is a list of token names."""


class ParserOptions(NamedTuple):
    """All that decides which parser Lark builds."""

    path: str
    texts: tuple[tuple[str, str], ...]
    """The grammar and all that it imports, each with its path."""
    import_paths: tuple[str, ...]
    start: str
    parser: str
    lexer: str
    indenter: Indenter | None
    qualified: tuple[str, ...]
    """The imported names that have their file's name before them."""


class Request(NamedTuple):
    options: ParserOptions
    text: str
    names: Sequence[Lexeme] | None
    match_seconds: int
    reads_on: bool = False
    """Whether to split the rest of a rejected text into tokens too."""
    counts: bool = False
    """Whether to count what an accepted text has between its tokens. No other parse is then looked for."""


class LarkProduction(NamedTuple):
    """One of the plain productions that Lark expands a rule to."""

    head: str
    """Empty for a rule that stands for a repetition."""
    body: BodyShape
    """Empty if `head` is."""
    length: int
    label: str
    """The name of the production's node in the shaped tree. Empty if the node's children go to its parent."""
    inlines_only_child: bool
    """Whether a lone child takes its place, as in a `?rule`."""
    kept: tuple[int | None, ...]
    """The places of the children that the shaped tree keeps. None stands for an absent `[optional]` term."""
    repetition: frozenset[BodyShape] | None = None
    """The shape of its rule, if that stands for `*` or `+`."""


class Tokens(NamedTuple):
    """The tokens are kept in columns, which cross a pipe many times faster than objects."""

    kinds: list[str]
    starts: list[int]
    ends: list[int]

    def add(self, kind: str, start: int, end: int) -> None:
        self.kinds.append(kind)
        self.starts.append(start)
        self.ends.append(end)

    def lexemes(self, text: str) -> list[Lexeme]:
        return [*map(Lexeme, self.kinds, map(text.__getitem__, map(slice, self.starts, self.ends)), self.starts)]


SHIFT = -1
NO_TOKEN = ""
"""The kind of a character that no terminal matches."""


class Halt(NamedTuple):
    """Where Lark rejects the input."""

    position: int
    """The number of tokens before the halt. If another follows in `Tokens`, that is the one that does not fit."""
    expected: tuple[str, ...] = ()
    layout_fault: str = ""
    """What the indenter objects to, if that is the cause."""


class Rival(NamedTuple):
    """Another parse, which has other moves and tokens in place of some of those that were recorded."""

    old_moves: slice
    old_tokens: slice
    moves: list[int]
    tokens: Tokens
    owner: int
    """The nearest production around them that is not one of a generated rule."""


class Skipped(NamedTuple):
    terminal: str
    statement: int | None
    """The place of its `%ignore` among those of the grammar."""
    times: int


class Recording(NamedTuple):
    tokens: Tokens
    moves: list[int]
    """The tree, children first: `SHIFT` for the next token, or the number of a production."""
    productions: list[LarkProduction]
    halt: Halt | None
    rivals: Sequence[Rival] = ()
    is_settled: bool = False
    """Whether priorities have ruled out another parse."""
    skipped: Sequence[Skipped] = ()


class LarkFailure(NamedTuple):
    """Lark cannot build the parser, or fails in itself."""

    reason: str
    is_in_build: bool = False


class SlowMatch(NamedTuple):
    """One match of a pattern took too long."""

    terminal: str
    """Empty if it is not known."""
    offset: int | None
