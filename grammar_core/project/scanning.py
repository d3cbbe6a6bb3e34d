"""Splits a text into tokens: by its dialect's own runner, or by longest match and then the order of the rules."""

from collections.abc import Iterator

from grammar_core.automata.munch import scan
from grammar_core.base.records import maker_of
from grammar_core.model.inputs import LOOPS, Scan, ScanStep
from grammar_core.model.regex import spell_text
from grammar_core.project.document import Document
from grammar_core.project.inputs import in_condition, patterns_left_out


def scan_text(scanner: Document, text: str, with_steps: bool = False) -> Scan:
    """Raises `CannotRun` and `LimitExceeded`."""
    runner = scanner.dialect.runner and scanner.dialect.runner(scanner)
    if runner and (own := runner.scan(text, with_steps)):
        return own
    return Scan(_steps(scanner, text, with_steps), patterns_left_out(scanner))


def _steps(scanner: Document, text: str, with_steps: bool) -> Iterator[ScanStep]:
    patterns, effects = scanner.analysis.patterns, scanner.source.effects
    names = {number: rule_name(scanner, number) for number in (None, *patterns.usable)}
    step_from = maker_of(ScanStep)
    found = scan(patterns, effects, text, with_steps, with_skipped=with_steps)
    for rule, taken, start, condition, seen, candidates, loops in found:
        skipped = rule is not None and effects[rule].skipped
        error = LOOPS if loops else ""
        if rule is None and not loops and not patterns.spec.copies_unmatched:
            error = f"no rule matches {spell_text(taken)}{in_condition(scanner, condition)}"
        matches = [(length, [names[rule] for rule in rules]) for length, rules in candidates] if candidates else ()
        yield step_from((names[rule], taken, start, condition, skipped, error, seen, matches, ""))


def rule_name(scanner: Document, number: int | None) -> str:
    """A rule without a name goes by the one token that it returns, else by its pattern."""
    spec = scanner.analysis.patterns.spec
    if number is None:
        return "(default rule)" if spec.copies_unmatched else "(no rule)"
    rule, tokens = spec.rules[number], scanner.source.effects[number].tokens
    return rule.name or (tokens[0] if len(tokens) == 1 and tokens[0].isidentifier() else rule.label)
