"""ANTLR's profiler as an oracle, and gramlens's counts in the same form."""

from typing import NamedTuple

from grammar_core.project.tool_run import run_by_tool
from support.antlr import driver


class Counts(NamedTuple):
    rule: str
    decision: int
    uses: int
    sll_lookahead: int
    sll_max_lookahead: int
    ll_lookahead: int
    ll_max_lookahead: int
    fallbacks: int
    context_sensitivities: int
    ambiguities: int
    offsets: tuple[int, ...]
    """Where each ambiguity begins."""


def profiled(trial):
    """For each input of an `antlr_runs.Trial`: the verdict, and the `Counts` of each decision that was used."""
    lexer, grammar, start, inputs = trial
    answers = driver("AntlrInterpreter.java").ask(["profile", lexer or "", grammar, start, *inputs])
    return [(verdict, [_counts(*field.split()) for field in fields]) for verdict, *fields in answers]


def _counts(rule, *words):
    numbers = [*map(int, words)]
    return Counts(rule, *numbers[:9], tuple(numbers[9:]))


def our_profile(document, text):
    outcome = run_by_tool(document.dialect.runner(document).profiling(), document, text, scan=True)
    if not outcome.accepted:
        return "rejected", []
    return "accepted", [
        Counts(
            document.grammar.rules[decision.site.rule].name,
            decision.number,
            *(getattr(tally, name) for name in Counts._fields[2:9]),
            len(tally.ties),
            tuple(tie.span.start if tie.span.start < tie.span.end else len(text) for tie in tally.ties),
        )
        for decision, tally in sorted(outcome.tallies.items())
    ]
