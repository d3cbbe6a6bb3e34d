"""Runs a text through a document: by its dialect's own runner, or by one of gramlens's parsers."""

from contextlib import suppress

from grammar_core.base.edits import Span
from grammar_core.model.sites import InRule
from grammar_core.parsing import methods
from grammar_core.parsing.outcome import Note, Outcome
from grammar_core.project.action_notes import doubts_from_parser
from grammar_core.project.document import Document
from grammar_core.project.inputs import AS_NAMES, BadInput, StrayText, is_scanned, needs_names, patterns_left_out
from grammar_core.project.lexemes import ScannedInput, caveats_of, lexemes_of, scanned
from grammar_core.project.tool_run import run_by_tool


def run_text(
    document: Document,
    text: str,
    method: str | None = None,
    *,
    scanner: Document | None = None,
    scan: bool | None = None,
    limited: bool = False,
    most: int = 10,
    repairs: bool = False,
    needs_steps: bool = True,
    follows_code: bool = True,
    suggests: bool = True,
    counts: bool = False,
) -> Outcome:
    """Parses a text. Raises `BadInput`, `Unfit`, `CannotRun` and `LimitExceeded`.

    The dialect's runner is used unless the caller asks for repairs, a scanner, or a method that the tool lacks.
    Without `follows_code`, only the rules count, and not what the actions and options do to the parser.
    Without `suggests`, no time is spent on finding a repair for each error.
    With `counts`, the outcome of an accepted text has a `usage`.
    """
    runner = document.runner
    if runner and scanner is None and not repairs and (method is None or method in runner.methods):
        runner = runner.counting() if counts else runner
        return run_by_tool(runner if suggests else runner.without_repairs(), document, text, method, scan)
    scanner = scanner or document.scanner
    parser_code = document.parser_code if follows_code else None
    found, stray = None, None
    if scanner and is_scanned(text, document.grammar, scan):
        is_built = parser_code is not None and method is None and not repairs
        found, stray = _scanned_past_strays(text, document, scanner, follows_code, is_built, counts)
    lexemes = found.lexemes if found else lexemes_of(text, document, scanner, scan)
    method = method or methods.own_method(document.analysis, parser_code)
    if stray and not methods.runs_as_built(method):
        raise stray
    if repairs:
        outcome = methods.run_with_repairs(document.analysis, lexemes, text, method, limited, most, parser_code)
    else:
        outcome = methods.run(
            document.analysis, lexemes, method, limited, most, needs_steps, parser_code, suggests
        ).outcome(text)
    if stray and [error.fault and error.span.start for error in outcome.rejections] == [stray.start]:
        raise stray
    if counts and outcome.accepted:
        from grammar_core.parsing.unfolding import usage_of  # a plain run starts sooner

        usage = usage_of(document.grammar, outcome.trees[0])
        usage.scanner_rules.update(found.winners if found else None)
        outcome = outcome._replace(usage=usage)
    if scanner and found:
        return _with_scan(outcome, document, scanner, found, text, follows_code)
    if scanner and scan is None and needs_names(text, document.grammar):
        return outcome._replace(notes=[Note(AS_NAMES), *outcome.notes])
    return outcome


def _scanned_past_strays(
    text: str, document: Document, scanner: Document, follows_code: bool, is_built: bool, counts: bool
) -> tuple[ScannedInput, StrayText | None]:
    """Also gives the first text that is no token. The built parser may fail before it, or recover and go on."""
    try:
        return scanned(text, document, scanner, follows_code, counts=counts), None
    except StrayText as stray:
        if is_built:
            with suppress(BadInput):
                return scanned(text, document, scanner, keeps_strays=True, counts=counts), stray
        raise


def _with_scan(
    outcome: Outcome, document: Document, scanner: Document, found: ScannedInput, text: str, follows_code: bool
) -> Outcome:
    """What the scanner does after the last error has no bearing on the errors."""
    last = outcome.rejections[-1].span.start if outcome.rejections else len(text)
    caveats = patterns_left_out(scanner)
    if follows_code:
        caveats = caveats_of(scanner, found, last if last < len(text.rstrip()) else None)
        caveats += tuple(doubts_from_parser(document, scanner, outcome))
    notes = [Note(found.ending[0], Span(found.ending[1], found.ending[1] + 1))] if found.ending else []
    return outcome._replace(caveats=(*caveats, *outcome.caveats), notes=[*notes, *outcome.notes])


def rule_places(document: Document) -> dict[str, Span]:
    """For the symbol of a tree's node, where the file first defines that rule, or imports it."""
    rules = reversed(list(enumerate(document.grammar.rules)))
    return {rule.name: document.source.locate(InRule(index)) for index, rule in rules}
