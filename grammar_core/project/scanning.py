"""Splits a text into tokens: by its dialect's own runner, or by longest match and then the order of the rules."""

from grammar_core.automata.munch import Match, scan
from grammar_core.model.inputs import LOOPS, Scan, ScanStep
from grammar_core.model.regex import spell_text
from grammar_core.project.document import Document
from grammar_core.project.inputs import patterns_left_out


def scan_text(scanner: Document, text: str, with_steps: bool = False) -> Scan:
    """Raises `CannotRun` and `LimitExceeded`."""
    runner = scanner.dialect.runner and scanner.dialect.runner(scanner)
    if runner and (own := runner.scan(text, with_steps)):
        return own
    matches = scan(scanner.analysis.patterns, scanner.source.effects, text)
    return Scan([_step(scanner, match) for match in matches], patterns_left_out(scanner))


def _step(scanner: Document, match: Match) -> ScanStep:
    error = ""
    if match.loops:
        error = LOOPS
    elif match.rule is None and not scanner.analysis.patterns.spec.copies_unmatched:
        error = f"no rule matches {spell_text(match.text)}"
    return ScanStep(
        _name(scanner, match.rule),
        match.text,
        match.start,
        match.condition,
        skipped=match.rule is not None and scanner.source.effects[match.rule].skipped,
        error=error,
        read=match.seen,
        matches=[(length, [_name(scanner, rule) for rule in rules]) for length, rules in match.candidates],
    )


def _name(scanner: Document, number: int | None) -> str:
    """A rule without a name goes by the one token that it returns, else by its pattern."""
    spec = scanner.analysis.patterns.spec
    if number is None:
        return "(default rule)" if spec.copies_unmatched else "(no rule)"
    rule, tokens = spec.rules[number], scanner.source.effects[number].tokens
    return rule.name or (tokens[0] if len(tokens) == 1 and tokens[0].isidentifier() else rule.label)
