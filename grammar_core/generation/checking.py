"""Writes a sentence as an input and runs it, as `parse` would. Only what has passed here is ever shown."""

import re
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from grammar_core.base.derived import derived
from grammar_core.coverage.measuring import measure
from grammar_core.coverage.parts import Part
from grammar_core.coverage.text_or_names import writes_text
from grammar_core.generation.part_grammar import PartGrammar
from grammar_core.model.lexspec import Lexing
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample, Standing
from grammar_core.project.spelling.search import TextStyle
from grammar_core.project.token_texts import rough_text_of, spelled, tokens_without_text
from grammar_core.sentences.shortest import untypable_names

_AFTER_KEYWORD = re.compile(r"(?<=[A-Za-z]{2}) (?=\w)")
"""A name is written as a single letter wherever its pattern allows that."""


class CheckedInput(NamedTuple):
    """An input that the tool's parser accepts whole."""

    text: str
    is_text: bool
    """False if it gives its tokens by name."""
    start: str
    size: int
    """The number of its tokens. After `checked_loosely`, it may have a few more."""
    parts: frozenset[Part]
    doubts: tuple[str, ...]
    """What the real parser would run for it and gramlens cannot. The real parser may then refuse it."""


class FailedInput(NamedTuple):
    reason: str
    text: str | None = None
    """None if the sentence could not be written as text."""
    place: int | None = None
    """The index of the token that could not be written."""
    offset: int = 0
    """Where in the text the run failed."""
    standing: Standing = Standing.REJECTED


def checked_input(
    document: Document, tokens: Sequence[str], random: Random | None = None, rule: int | None = None
) -> CheckedInput | FailedInput:
    """`random` varies the lexemes, and `rule` is a scanner rule for the text to use."""
    style = TextStyle(guesses=not guessed_tokens(document).isdisjoint(tokens))
    text = spelled(document, tokens, random, rule, style) if writes_text(document) else " ".join(tokens)
    return (
        _checked(document, text, len(tokens)) if isinstance(text, str) else FailedInput(text.reason, None, text.place)
    )


def checked_loosely(document: Document, tokens: Sequence[str]) -> CheckedInput | FailedInput:
    """Two tokens that would run together get a space between them, even if the scanner makes a token of that."""
    run = checked_input(document, tokens)
    if run.text is None and (rough := rough_text_of(document, tokens)):
        other = _checked(document, rough, len(tokens) + 1)
        return other if isinstance(other, CheckedInput) else run
    return run


def checked_glued(document: Document, tokens: Sequence[str], rule: int | None) -> CheckedInput | FailedInput | None:
    """With no space between a keyword and a word after it. None if the text has no such pair."""
    text = spelled(document, tokens, None, rule)
    is_apart = isinstance(text, str) and _AFTER_KEYWORD.search(text)
    return _checked(document, _AFTER_KEYWORD.sub("", str(text)), len(tokens)) if is_apart else None


def checked_together(document: Document, pair: tuple[CheckedInput, CheckedInput]) -> CheckedInput | FailedInput:
    first, second = pair
    return _checked(
        document, ("\n" if first.is_text else " ").join([first.text, second.text]), first.size + second.size
    )


def checked_as_names(document: Document, tokens: Sequence[str]) -> CheckedInput | FailedInput:
    return _checked(document, " ".join(tokens), len(tokens), as_names=True)


def _checked(document: Document, text: str, size: int, as_names: bool = False) -> CheckedInput | FailedInput:
    is_text = writes_text(document) and not as_names
    run = measure(document, Sample("", text), scan=is_text)
    if run.standing is not Standing.COUNTED:
        return FailedInput(run.message, text, None, run.offset, run.standing)
    return CheckedInput(text, is_text, run.start, size, frozenset(run.used), tuple(run.caveats))


@derived
def part_grammar(document: Document) -> PartGrammar:
    grammar, guessed = document.grammar, guessed_tokens(document)
    textless = tokens_without_text(document) if writes_text(document) else frozenset()
    return PartGrammar(grammar, untypable_names(grammar) | textless - guessed, guessed)


@derived
def guessed_tokens(document: Document) -> frozenset[str]:
    """Those that only code makes, but that the grammar writes as literals. An input that has one is doubtful."""
    textless, aliased = tokens_without_text(document), set(document.grammar.aliases.values())
    literals = (token for token in textless if token[0] in "'\"" or token in aliased)
    style = TextStyle(guesses=True, is_fragment=True)
    return frozenset(token for token in literals if isinstance(spelled(document, [token], style=style), str))


def is_slow(document: Document) -> bool:
    """Whether a run takes far longer for each token than a run of a deterministic parser does."""
    return bool(document.runner and document.runner.slows_with_size)


def tries_every_terminal(document: Document) -> bool:
    """Where a name matches a keyword too, such a parser may take the keyword only if a letter follows it at once."""
    lexing = document.runner and document.runner.lexing
    return lexing in (Lexing.EVERY_TERMINAL, Lexing.EVERY_LENGTH) and writes_text(document)
