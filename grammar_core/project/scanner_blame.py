"""Blames the scanner's rule, and not the input, where an input is rejected because of how it was cut."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import takewhile
from typing import Any

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.wording import code
from grammar_core.checks.witnesses.token_rules import TokenRules
from grammar_core.model.inputs import CannotRun, Lexeme, Miscut, ScanStep, StrayLexeme
from grammar_core.model.lexspec import Lexing
from grammar_core.model.regex import spell_text
from grammar_core.model.sites import InLexer
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.outcome import Note, Outcome, unexpected
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput, is_scanned
from grammar_core.project.recutting import Cutting, OtherCut, Recutter, TextPiece
from grammar_core.project.running import run_text
from grammar_core.project.scanning import scan_text
from grammar_core.project.tokenizing import tokens_in

_MOST_RUNS = 40
_MOST_TOKENS_IN_ALL = 60_000
"""The runs of other cuts together take no more, so a long input gets few of them, and a huge one none."""
_TOKENS_AFTER = 200
"""The other cuts are run only this far beyond the error."""
_MOST_SHOWN = 6
_NO_TOKEN = "‹no token›"
"""Stands for text on which the scanner fails, or that it hands over as no token of the rules."""


def run_with_blame(document: Document, text: str, method: str | None = None, **options: Any) -> Outcome:
    """`run_text`, for a result that a person will read. Only the first error is looked at."""
    scanner = options.get("scanner") or document.scanner
    runner = document.runner
    tries_every_cut = runner and runner.lexing not in (None, Lexing.ONE_WAY)
    if not scanner or tries_every_cut or options.get("scan") is False:
        return run_text(document, text, method, **options)
    is_text = is_scanned(text, document.grammar, options.get("scan"))
    try:
        outcome = run_text(document, text, method, **options)
    except BadInput as fault:
        if (
            is_text
            and fault.is_certain
            and (miscut := _miscut_before(document, scanner, text, method, (), fault.start))
        ):
            raise BadInput(f"{fault} {_blame(miscut)}", fault.start) from None
        raise
    stop = outcome.rejections[0].span if outcome.rejections else outcome.unread
    if stop is None or outcome.ending:
        return outcome
    # A row of keywords is taken for the names of tokens, and is a text too.
    if not is_text and tokens_in(document, text, scanner) != [lexeme.token for lexeme in outcome.lexemes]:
        return outcome
    miscut = _miscut_before(document, scanner, text, method, outcome.lexemes, stop.start)
    return _told(outcome, text, miscut) if miscut else outcome


def _miscut_before(
    document: Document, scanner: Document, text: str, method: str | None, lexemes: Sequence[Lexeme], stop: int
) -> Miscut | None:
    """Without `lexemes`, no parser has run, and the first error may lie before `stop`."""
    rules = TokenRules(document, scanner)
    try:
        if comment := _unended_comment(scanner, text, stop):
            other = None if scanner is document.scanner else scanner  # naming one would bypass the tool's own parser
            whole = run_text(document, text + "\n", method, scanner=other, scan=True, most=0, needs_steps=False)
            if whole.is_sentence:
                return _miscut(rules, scanner, text + "\n", OtherCut(comment, (), is_accepted=True))
        pieces, is_whole = _pieces(rules, scanner, text, lexemes, stop)
        if any(piece.token == _NO_TOKEN and piece.start == piece.end for piece in pieces):
            return None  # the scanner is stuck, and no cut is to blame for that
        runs = min(_MOST_RUNS, _MOST_TOKENS_IN_ALL // max(sum(bool(piece.token) for piece in pieces), 1))
        recutter = Recutter(rules, text, partial(_stop_of, document, method), runs)
        offset = next((piece.start for piece in pieces if piece.token and piece.start >= stop), len(text))
        first = recutter.first_error(pieces)
        # If the tokens alone do not give that error, other tokens would prove nothing.
        recut = recutter.recut(Cutting(pieces, first)) if first == offset or (first and not lexemes) else None
    except (BadInput, CannotRun, LimitExceeded, Unfit):
        return None
    return recut and _miscut(rules, scanner, text, recut._replace(is_accepted=recut.is_accepted and is_whole))


def _unended_comment(scanner: Document, text: str, stop: int) -> TextPiece | None:
    """Text at the error that would be skipped if its line, the last one, had an end."""
    if "\n" in text[stop:] or not text[stop:].strip():
        return None
    for step in scan_text(scanner, text + "\n", with_steps=True).steps:
        if step.skipped and step.start <= stop and step.start + len(step.text) > len(text):
            return TextPiece(step.start, len(text) + 1, None, step.condition)
    return None


def _pieces(
    rules: TokenRules, scanner: Document, text: str, lexemes: Sequence[Lexeme], stop: int
) -> tuple[list[TextPiece], bool]:
    """The tokens up to a little after `stop`, with the text between them; and whether that is all of the input.

    A run can end at its error, so the tokens after its last come from the scan.
    """
    tokens = {lexeme.start: _NO_TOKEN if isinstance(lexeme, StrayLexeme) else lexeme.token for lexeme in lexemes}
    known, pieces, after = lexemes[-1].span.end if lexemes else 0, list[TextPiece](), 0
    for step in scan_text(scanner, text, with_steps=True).steps:
        token = tokens.get(step.start) if step.start < known or step.skipped else _token_of(rules, text, step)
        pieces.append(
            TextPiece(step.start, step.start + len(step.text), _NO_TOKEN if step.error else token, step.condition)
        )
        after += bool(token) and step.start > stop
        if after == _TOKENS_AFTER:
            return pieces, False
        if len(pieces) > 2 * _MOST_TOKENS_IN_ALL:
            raise LimitExceeded("The input is too long", "parse_steps")
    at_end = (TextPiece(len(text), len(text), lexeme.token, "") for lexeme in lexemes if lexeme.start >= len(text))
    return [*pieces, *at_end], True


def _token_of(rules: TokenRules, text: str, step: ScanStep) -> str | None:
    matching = dict(rules.matches(text, step.start, step.condition)).get(step.start + len(step.text))
    if step.token or not matching or not rules.effects[matching[0]].tokens:
        return step.token or None
    tokens = rules.tokens(matching[0], step.text)
    return tokens[0] if len(tokens) == 1 else _NO_TOKEN


def _stop_of(document: Document, method: str | None, tokens: list[str]) -> int | None:
    sound = [*takewhile(lambda token: token != _NO_TOKEN, tokens)]
    outcome = run_text(document, " ".join(sound), method, scan=False, most=0, needs_steps=False, suggests=False)
    if outcome.is_sentence:
        return None if sound == tokens else len(sound)
    stop = outcome.rejections[0].span if outcome.rejections else outcome.unread
    return sum(lexeme.start < stop.start for lexeme in outcome.lexemes) if stop else 0


def _miscut(rules: TokenRules, scanner: Document, text: str, recut: OtherCut) -> Miscut:
    old = recut.old
    taken = text[old.start : old.end]
    matching = dict(rules.matches(text, old.start, old.condition)).get(old.end, [])
    # The automaton lacks look-around and ends a lazy loop early, so it can miss the rule that made a token.
    makers = [rule for rule in range(len(rules.effects)) if old.token in rules.tokens(rule, taken)]
    fitting = [rule for rule in matching if rule in makers or (not old.token and rules.effects[rule].skipped)]
    rule = next(iter(fitting or makers or matching), None)
    new = tuple(Lexeme(piece.token, text[piece.start : piece.end], piece.start) for piece in recut.new if piece.token)
    label, line = "", 0
    if rule is not None:
        label = rules.patterns.spec.rules[rule].label
        if scanner.source.is_here(InLexer(rule)):
            line = scanner.lines.position(scanner.source.locate(InLexer(rule)).start)[0] + 1
    token = old.token if old.token and old.token != _NO_TOKEN else ""
    file = "" if scanner is rules.parser else scanner.base_name
    return Miscut(Lexeme(token, taken, old.start), new, label, file, line, recut.is_accepted)


def _told(outcome: Outcome, text: str, miscut: Miscut) -> Outcome:
    """The blame replaces the suggestion to change the input, unless an earlier keyword may well be meant as one."""
    blame = _blame(miscut)
    if not outcome.rejections:
        return outcome._replace(notes=[*outcome.notes, Note(blame, miscut.taken.span)], miscut=miscut)
    first, *others = outcome.rejections
    fault, message = first.fault, first.message
    is_whole_token = miscut.taken.token and [lexeme.text for lexeme in miscut.wanted] == [miscut.taken.text]
    if fault and fault.suggestion and not (is_whole_token and miscut.taken.start < first.span.start):
        fault = fault._replace(suggestion="")
        message = unexpected(fault, outcome.lexemes, text).message
    blamed = first._replace(message=f"{message} {blame}", fault=fault)
    return outcome._replace(rejections=[blamed, *others], miscut=miscut)


def _blame(miscut: Miscut) -> str:
    taken, wanted, label, file, line, is_accepted = miscut
    where = f" ({file}:{line})" if file and line else f" (line {line})" if line else ""
    rule, shown = f"The scanner's rule {code(label, 40)}{where}", _shown(taken.text)
    result = "the input is accepted" if is_accepted else "the parser gets past this place"
    tokens = " ".join(code(lexeme.token, 30) for lexeme in wanted[:_MOST_SHOWN]) + " …" * (len(wanted) > _MOST_SHOWN)
    if not (taken.token or wanted or taken.text.isspace()):
        who = rule if label else "The scanner"
        return f"{who} skips {_shown(taken.text.rstrip())} only before a line end. With one, {result}."
    if not label and wanted:
        return f"The scanner makes no token of {shown}. With {tokens} for it, {result}."
    if not wanted:
        fault = f"{rule} makes a token of {shown}" if label else f"No rule of the scanner matches {shown}"
        return f"{fault}. If that is skipped, {result}."
    if not taken.token:
        return f"{rule} gives none of the grammar's tokens for {shown}. With {tokens} there, {result}."
    if [lexeme.text for lexeme in wanted] == [taken.text]:
        is_keyword = taken.text.isidentifier() and taken.text.casefold() in re.split(r"[\W_]", taken.token.casefold())
        what = "a keyword" if is_keyword else f"the token {code(taken.token, 30)}"
        return f"{rule} makes {shown} {what}. As {tokens}, {result}."
    if wanted[0].span.end > taken.span.end:
        return f"{rule} takes only {shown}. With {_shown(wanted[0].text)} as one token, {result}."
    texts = " ".join(_shown(lexeme.text) for lexeme in wanted[:_MOST_SHOWN]) + " …" * (len(wanted) > _MOST_SHOWN)
    return f"{rule} takes {shown} as one token. Cut as {texts}, {result}."


def _shown(text: str) -> str:
    return code(text if text.isprintable() and text.strip() else spell_text(text), 30)
