"""`gramlens scan`: splits a text into tokens, by longest match and then the order of the rules."""

from argparse import ArgumentParser, Namespace
from typing import Any

from gramlens.cli import loading
from gramlens.cli.tables import print_grids
from gramlens.cli.terminal import FINE, FOUND, complain, print_json
from gramlens.files import Unusable
from gramlens.views.grid import Grid
from grammar_core.automata.munch import Match, scan
from grammar_core.base.lines import Lines
from grammar_core.base.wording import code
from grammar_core.model.findings import Severity
from grammar_core.model.regex import spell_text
from grammar_core.project.document import Document


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    loading.add_input(parser)
    parser.add_argument("--steps", action="store_true", help="show each longest match, and where it backs up")
    loading.add_options(parser, method=False)


def run(arguments: Namespace) -> int:
    file, document = loading.load_whole(arguments, needs_rules=False)
    scanner, text = document.scanner, loading.input_text(arguments, document)
    if scanner is None:
        raise Unusable(f"{file.path}: it has no scanner, and none beside it belongs to it")
    patterns, effects, lines = scanner.analysis.patterns, scanner.source.effects, Lines(text)
    for number, reason in patterns.unusable.items():
        complain(f"{code(patterns.spec.rules[number].label)} is left out: {reason}.")
    tokens, errors, steps = [], [], []
    for match in scan(patterns, effects, text):
        line, column = (each + 1 for each in lines.position(match.start))
        place = {"text": match.text, "line": line, "column": column}
        steps.append(_step(scanner, match) | place)
        if match.rule is None and not patterns.spec.copies_unmatched:
            errors.append(place)
        elif match.rule is None or not effects[match.rule].skipped:
            tokens.append({"rule": steps[-1]["rule"], **place})
    if arguments.format == "json":
        print_json({"tokens": tokens, "errors": errors} | ({"steps": steps} if arguments.steps else {}))
    else:
        print_grids([_steps_grid(steps) if arguments.steps else _tokens_grid(tokens)])
        for error in errors[:20]:
            complain(f"{_place(error)}: {Severity.ERROR}: no rule matches {spell_text(str(error['text']))}")
    return FOUND if errors else FINE


def _name(scanner: Document, number: int | None) -> str:
    """A rule without a name goes by the one token that it returns, else by its pattern."""
    spec = scanner.analysis.patterns.spec
    if number is None:
        return "(default rule)" if spec.copies_unmatched else "(no rule)"
    rule, tokens = spec.rules[number], scanner.source.effects[number].tokens
    return rule.name or (tokens[0] if len(tokens) == 1 and tokens[0].isidentifier() else rule.label)


def _step(scanner: Document, match: Match) -> dict[str, Any]:
    return {
        "rule": _name(scanner, match.rule),
        "skipped": match.rule is not None and scanner.source.effects[match.rule].skipped,
        "condition": match.condition,
        "read": match.seen,
        "matches": [
            {"length": length, "rules": [_name(scanner, rule) for rule in rules]} for length, rules in match.candidates
        ],
    }


def _place(entry: dict[str, Any]) -> str:
    return f"{entry['line']}:{entry['column']}"


def _tokens_grid(tokens: list[dict[str, Any]]) -> Grid:
    return Grid("", ["At", "Rule", "Text"], [[_place(each), each["rule"], spell_text(each["text"])] for each in tokens])


def _steps_grid(steps: list[dict[str, Any]]) -> Grid:
    rows = []
    for step in steps:
        read, matches = step["read"], {each["length"]: each["rules"] for each in step["matches"]}
        for length in range(1, len(read) + 1):
            if length < 40 or length == len(read):
                rows.append(
                    [_place(step) * (length == 1), spell_text(read[:length]), " ".join(matches.get(length, ())), ""]
                )
        back = len(read) - len(step["text"])
        outcome = f"{'skip' if step['skipped'] else 'take'} {spell_text(step['text'])} as {step['rule']}"
        rows += [[_place(step), "", "", ""]] * (not read)
        rows[-1][-1] = f"back up {back}, " * (back > 0) + outcome
    return Grid("", ["At", "Read", "Matched by", "Then"], rows)
