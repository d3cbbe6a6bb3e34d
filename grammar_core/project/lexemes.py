"""Turns a text into a grammar's tokens: by their names, or through a scanner."""

from collections.abc import Mapping
from typing import NamedTuple

from grammar_core.checks.source_check import CheckedFile
from grammar_core.model.inputs import Lexeme
from grammar_core.model.lexspec import ScannerActions
from grammar_core.project.action_notes import doubts_of, misnumbered
from grammar_core.project.inputs import BadInput, is_scanned, lexemes_named, patterns_left_out


class ScannedInput(NamedTuple):
    lexemes: tuple[Lexeme, ...]
    doubted: Mapping[int, int]
    """The rules that ran and were not wholly followed, each with the offset where it first ran."""
    ending: tuple[str, int] | None
    """If the scanner reports the end before the text has ended: a sentence that says so, and the offset."""
    misnumbered: tuple[str, ...] = ()
    """A sentence, if the parser has another number for one of the tokens than the scanner has."""
    winners: Mapping[int, int] | None = None
    """With `counts`, how often each rule has run."""


def lexemes_of(
    text: str, document: CheckedFile, scanner: CheckedFile | None, scan: bool | None = None
) -> tuple[Lexeme, ...]:
    """Reads a text of token names as names, and scans any other text. `scan` overrides that. Raises `BadInput`."""
    if scanner and is_scanned(text, document.grammar, scan):
        return scanned(text, document, scanner).lexemes
    try:
        return lexemes_named(text, document.analysis)
    except BadInput as fault:
        reason = "" if scanner or scan is False else document.why_no_scanner
        raise BadInput(f"{fault} {reason}".rstrip(), fault.start) from None


def scanned(
    text: str,
    document: CheckedFile,
    scanner: CheckedFile,
    follows_code: bool = True,
    keeps_strays: bool = False,
    counts: bool = False,
) -> ScannedInput:
    """The tokens that the parser gets. Raises `BadInput`.

    Without `follows_code`, the scan takes the quick guess at each action, and no rule runs at the end of the input.
    With `keeps_strays`, it gives a `StrayLexeme` where it would raise `StrayText`.
    """
    from grammar_core.automata.munch import ScannerRun
    from grammar_core.project.token_naming import Naming  # only a scanned input pays for the imports

    actions = scanner.actions if follows_code else ScannerActions(scanner.source.effects)
    scanning = ScannerRun(scanner.analysis.patterns, actions, text, counts)
    naming = Naming(document, scanner, actions, keeps_strays)
    try:
        lexemes, ending = naming.lexemes(scanning, text)
    except BadInput as fault:
        rules = [rule for rule, place in scanning.doubted.items() if place <= fault.start]
        if not follows_code or not (doubts := doubts_of(scanner, rules)):
            raise
        raise BadInput(" ".join([*doubts, str(fault)]), fault.start, is_certain=False) from None
    numbers = tuple(misnumbered(document, scanner, naming.rules)) if follows_code else ()
    return ScannedInput(lexemes, scanning.doubted, ending, numbers, scanning.winners if counts else None)


def caveats_of(scanner: CheckedFile, found: ScannedInput, last: int | None = None) -> tuple[str, ...]:
    """What may make the real scanner give other tokens, up to the offset `last`."""
    rules = [rule for rule, place in found.doubted.items() if last is None or place <= last]
    return (*found.misnumbered, *patterns_left_out(scanner), *doubts_of(scanner, rules))
