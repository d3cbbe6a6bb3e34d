"""Writes a sentence as a text that the grammar's scanner turns into its tokens. `spelling/` does the work."""

from collections.abc import Sequence
from random import Random

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.derived import derived
from grammar_core.decisions.lexicon import Word
from grammar_core.diagnostics.causes import LostSentence
from grammar_core.model.inputs import CannotRun, Indenter
from grammar_core.model.method import Method
from grammar_core.parsing.methods import Unfit
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.lexemes import lexemes_of
from grammar_core.project.running import run_text
from grammar_core.project.samples import version_at
from grammar_core.project.scanning import scan_text
from grammar_core.project.spelling.configurations import ScannerSimulation
from grammar_core.project.spelling.goals import Obstacle as Obstacle
from grammar_core.project.spelling.goals import goals_of
from grammar_core.project.spelling.search import SpellingSearch, TextStyle
from grammar_core.project.spelling.words import ScannerWords
from grammar_core.project.tokenizing import closing_tokens, needs_parser, tokens_in

_TIDY, _SPACED = TextStyle(), TextStyle(is_tidy=False, guesses=True, is_quick=True)
_MOST_TOKENS = 60


def spelled(
    document: Document,
    tokens: Sequence[str | Word],
    random: Random | None = None,
    rule: int | None = None,
    style: TextStyle = _TIDY,
) -> str | Obstacle:
    """A text for the tokens, in time that is linear in their number. The caller has to run it before it is shown.

    `random` varies the words and what stands between them. The text has a match of the scanner's `rule`.
    """
    if not (simulation := _simulation(document, style.is_quick)):
        return Obstacle(0, (), "There is no scanner that can be run.", True)
    if (closing := closing_tokens(document)) and tuple(tokens[-len(closing) :]) == closing:
        tokens = tokens[: -len(closing)]
    goals = goals_of(tokens, simulation.words.policy, style.is_fragment, _indenter(document), document.grammar)
    return goals if isinstance(goals, Obstacle) else SpellingSearch(simulation, style, random).text(goals, rule)


def text_of(document: Document, tokens: Sequence[str], style: TextStyle = _TIDY) -> str | None:
    """What `spelled` gives, if it then scans to just those tokens. A scanner that needs its parser is not run."""
    text = spelled(document, tokens, style=style)
    if isinstance(text, Obstacle):
        return None
    if needs_parser(document):
        return text
    found = tokens_in(document, text)
    return text if found is not None and list(tokens) in (found, [*found, *closing_tokens(document)]) else None


@derived
def shown_text_of(document: Document, tokens: tuple[str, ...]) -> str | None:
    """For a phrase of any rule. None too if code that is not followed may make other tokens of the text."""
    try:
        text = text_of(document, tokens, style=TextStyle(is_fragment=True))
        if text and document.scanner and not needs_parser(document) and scan_text(document.scanner, text).caveats:
            return None
    except (CannotRun, LimitExceeded):
        return None
    return text


def spaced_text_of(document: Document, tokens: Sequence[str]) -> str | None:
    """For messages, with a space between all tokens. It guesses at keywords that code looks up, as `parse` does."""
    return text_of(document, tokens, style=_SPACED)


def rough_text_of(document: Document, parts: Sequence[str | Word]) -> str | None:
    """For any stretch of a sentence. Tokens that cannot be kept apart get a space, even if that is a token too."""
    style, texts = _SPACED._replace(is_fragment=True), []
    while isinstance(text := spelled(document, parts, style=style), Obstacle):
        if len(text.tokens) < 2 or isinstance(head := spelled(document, parts[: text.place], style=style), Obstacle):
            return None
        texts.append(head)
        parts = parts[text.place :]
    return " ".join([*texts, text])


@derived
def tokens_without_text(document: Document) -> frozenset[str]:
    """Those that no rule makes, or that other rules leave no text to. All of them, if there is no scanner."""
    simulation, tokens = _simulation(document, False), {token.name for token in document.grammar.tokens[1:]}
    tokens -= {*closing_tokens(document), *(_indenter(document) or ())[1:]} if simulation else set()
    return frozenset(token for token in tokens if not (simulation and simulation.words.has_text(token, False)))


def tokens_for_rule(document: Document, rule: int) -> tuple[str, ...]:
    """A scanner's rule most likely fits into a sentence that has one of these tokens. If there are none, into any."""
    simulation = _simulation(document, False)
    return tuple(simulation.words.tokens_near(rule)) if simulation else ()


@derived
def text_of_lost(document: Document, lost: LostSentence, method: Method) -> str | None:
    """None unless a text is found that scans to just those tokens, and that `parse` then rejects."""
    if not document.scanner or not 0 < len(lost.tokens) <= _MOST_TOKENS or lost.loops:
        return None
    tokens = [document.grammar.canonical(token) for token in lost.tokens]
    try:
        if (text := spaced_text_of(document, tokens)) is None:
            return None
        outcome = run_text(version_at(document, lost.start), text, method, scan=True, most=0, needs_steps=False)
    except (BadInput, CannotRun, LimitExceeded, Unfit):
        return None
    # A tool's own scanner may ask its parser which tokens to look for, and may stop at the error.
    scanned = [lexeme.text for lexeme in lexemes_of(text, document, document.scanner, scan=True)]
    is_alike = all(lexeme.text == ours for lexeme, ours in zip(outcome.lexemes, scanned, strict=False))
    return text if is_alike and not outcome.accepted and not outcome.caveats else None


@derived
def _indenter(document: Document) -> Indenter | None:
    return document.runner.indenter if document.runner else None


@derived
def _simulation(document: Document, is_quick: bool) -> ScannerSimulation | None:
    try:
        return ScannerSimulation(ScannerWords(document, is_quick)) if document.scanner else None
    except CannotRun:
        return None
