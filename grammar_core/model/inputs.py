"""Inputs for a grammar."""

from typing import NamedTuple


class Lexeme(NamedTuple):
    token: str
    text: str
    start: int = 0


class Example(NamedTuple):
    """An input that the author says the grammar accepts, or rejects."""

    accepts: bool
    lexemes: tuple[Lexeme, ...]
    fault: str = ""
    """Why its text is no row of tokens, if it is none."""
