"""Splits a text into tokens: by its dialect's own runner, or by longest match and then the order of the rules."""

from collections.abc import Iterable, Iterator
from itertools import takewhile

from grammar_core.automata.munch import ScannerRun
from grammar_core.base.lines import Lines
from grammar_core.base.records import maker_of
from grammar_core.base.wording import listed
from grammar_core.model.inputs import LOOPS, NO_RULE, UNDERFLOW, Scan, ScanStep, placed
from grammar_core.model.lexspec import FIRST_CHARACTER
from grammar_core.model.regex import spell_text
from grammar_core.project.action_notes import doubts_of, ends_here, negative_here, starts_with_high_byte
from grammar_core.project.document import Document
from grammar_core.project.inputs import end_names, in_condition, patterns_left_out


def scan_text(scanner: Document, text: str, with_steps: bool = False, counts: bool = False) -> Scan:
    """Raises `CannotRun` and `LimitExceeded`."""
    runner = scanner.runner
    if runner and (own := (runner.counting() if counts else runner).scan(text, with_steps)):
        return own
    actions, notes = scanner.actions, list[str]()
    scanning = ScannerRun(scanner.analysis.patterns, actions, text, counts)
    steps: Iterable[ScanStep] = _steps(scanner, scanning, text, with_steps, notes)
    if (
        counts
        or actions.at_end
        or "\0" in text
        or (actions.signed and not text.isascii())
        or any(effect.detour for effect in actions.effects)
    ):
        steps = list(steps)  # what there is to tell is known only once they are made
    caveats = (*patterns_left_out(scanner), *doubts_of(scanner, list(scanning.doubted)))
    return Scan(steps, caveats, notes, scanning.winners)


def _steps(
    scanner: Document, scanning: ScannerRun, text: str, with_steps: bool, notes: list[str]
) -> Iterator[ScanStep]:
    patterns, effects, lines = scanner.analysis.patterns, scanner.actions.effects, Lines(text)
    names = {
        number: rule_name(scanner, number) for number in (None, *patterns.usable, *scanner.actions.at_end.values())
    }
    step_from, ends = maker_of(ScanStep), _ending_rules(scanner)
    firsts = {rule for rule, effect in enumerate(effects) if effect.tokens == (FIRST_CHARACTER,)}
    watched = ends | (firsts if "\0" in text or not text.isascii() else set())
    last = None
    for match in scanning.matches(with_steps, with_skipped=with_steps):
        rule, taken, start, condition, seen, candidates, loops = match
        if rule is not None and rule in watched:
            if rule in ends or taken[:1] == "\0":
                last = match
                break
            if not notes and rule in scanner.actions.signed and starts_with_high_byte(match, text):
                notes.append(placed(lines, start, negative_here(scanner, rule)))
        skipped = rule is not None and effects[rule].skipped
        error = LOOPS if loops else ""
        if rule is None and not loops and not patterns.spec.copies_unmatched:
            error = f"no rule matches {spell_text(taken)}{in_condition(scanner, condition)}"
        matches = [(length, [names[rule] for rule in rules]) for length, rules in candidates] if candidates else ()
        yield step_from((names[rule], taken, start, condition, skipped, error, seen, matches, ""))
    if (last := last or scanning.stopped) and last.rule is not None and text[last.start + len(last.text) :].strip():
        notes.append(placed(lines, last.start, ends_here(scanner, last.rule)))
    if fatal := scanning.underflow:
        yield ScanStep(names[fatal.rule], fatal.text, fatal.start, fatal.condition, error=UNDERFLOW)
    repeated = [] if last else list(takewhile(lambda match: match.rule not in ends, scanning.endless))
    yield from (ScanStep(names[match.rule], "", match.start, match.condition) for match in repeated)
    if repeated and repeated == scanning.endless:
        tokens = listed([names[match.rule] for match in repeated], "and")
        notes.append(f"At the end of the input, the scanner returns {tokens} again each time that it is called.")


def _ending_rules(scanner: Document) -> set[int]:
    """The rules that return the token which the grammar has for the end of the input."""
    actions = scanner.actions
    grammar = scanner.partner if actions.at_end else None
    names = {(name,) for name in end_names(grammar)} if grammar else set()
    return {rule for rule, effect in enumerate(actions.effects) if effect.tokens in names}


def rule_name(scanner: Document, number: int | None) -> str:
    """A rule without a name goes by the one token that it returns, else by its pattern."""
    spec = scanner.analysis.patterns.spec
    if number is None:
        return "(default rule)" if spec.copies_unmatched else NO_RULE
    rule, tokens = spec.rules[number], scanner.actions.effects[number].tokens
    return rule.name or (tokens[0] if len(tokens) == 1 and tokens[0].isidentifier() else rule.label)
