"""Runs several inputs through a grammar, and sums up what each of its decisions did."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.dialects.runner import Runner
from grammar_core.model.inputs import CannotRun
from grammar_core.parsing.decision_counts import Decision, Look, Tally, Tie
from grammar_core.project.document import Document
from grammar_core.project.samples import InSample, Sample, SampleRun, attempt
from grammar_core.project.tool_run import run_by_tool

FAR = 10
"""A decision looks far if it reads this many of the parser's tokens."""
_MOST_TIES = 20


@dataclass
class DecisionProfile:
    decision: Decision
    sums: Tally = field(default_factory=Tally)
    """Only the numbers are filled in, as a place needs its input."""
    ambiguities: int = 0
    by_precedence: int = 0
    """How many of the ambiguities the order of operators settles."""
    farthest: tuple[Look, InSample] | None = None
    first_fallback: InSample | None = None
    ties: list[tuple[Tie, InSample]] = field(default_factory=list)
    """The first few. Those that precedence does not settle come first."""

    @property
    def lookahead(self) -> int:
        return self.sums.sll_lookahead + self.sums.ll_lookahead

    @property
    def max_lookahead(self) -> int:
        return max(self.sums.sll_max_lookahead, self.sums.ll_max_lookahead)

    @property
    def is_ambiguous(self) -> bool:
        return self.ambiguities > self.by_precedence

    @property
    def looks_far(self) -> bool:
        return self.farthest is not None and self.farthest[0].parser_tokens >= FAR

    def add(self, tally: Tally, sample: Sample) -> None:
        sums = self.sums
        if tally.farthest and tally.farthest.tokens > self.max_lookahead:
            self.farthest = tally.farthest, InSample(sample, tally.farthest.span)
        if tally.first_fallback and not self.first_fallback:
            self.first_fallback = InSample(sample, tally.first_fallback)
        sums.uses += tally.uses
        sums.sll_lookahead += tally.sll_lookahead
        sums.ll_lookahead += tally.ll_lookahead
        sums.sll_max_lookahead = max(sums.sll_max_lookahead, tally.sll_max_lookahead)
        sums.ll_max_lookahead = max(sums.ll_max_lookahead, tally.ll_max_lookahead)
        sums.fallbacks += tally.fallbacks
        sums.context_sensitivities += tally.context_sensitivities
        self.ambiguities += len(tally.ties)
        self.by_precedence += sum(tie.by_precedence for tie in tally.ties)
        ties = [*self.ties, *((tie, InSample(sample, tie.span)) for tie in tally.ties)]
        self.ties = sorted(ties, key=lambda entry: entry[0].by_precedence)[:_MOST_TIES]


class Profile(NamedTuple):
    decisions: list[DecisionProfile]
    """Those that were used, in the tool's order."""
    runs: list[SampleRun]
    caveats: list[str]


def can_profile(document: Document) -> bool:
    runner = document.runner
    return bool(runner and runner.profiling())


def profiler_of(document: Document) -> Runner:
    """Raises `CannotRun`."""
    runner = document.runner
    if profiler := runner and runner.profiling():
        return profiler
    raise CannotRun(
        f"There is nothing to profile in a {document.dialect.name} grammar: its parser has no decisions that look "
        "ahead as far as they need. `explain` tells of its conflicts."
    )


def profile_of(document: Document, samples: Iterable[Sample]) -> Profile:
    """An input counts only if it is accepted. Raises `CannotRun` if the grammar can run none."""
    profiler = profiler_of(document)
    decisions: dict[Decision, DecisionProfile] = {}
    runs, caveats = list[SampleRun](), dict[str, None]()
    for sample in samples:
        scan = True if document.scanner and sample.path else None
        try:
            standing, outcome, message, offset, _ = attempt(
                document, sample, partial(run_by_tool, profiler, text=sample.text, scan=scan)
            )
        except CannotRun:
            if sample.is_private and not document.scanner:  # the reason would quote a word that is no token's name
                raise CannotRun(f"No lexer was found, and {sample.name} could not be run as token names.") from None
            raise
        caveats |= dict.fromkeys(outcome.caveats if outcome else ())
        place = InSample(sample, Span(offset, offset))
        if outcome is None or outcome.tallies is None:
            runs.append(SampleRun(place, standing, 0, message))
            continue
        read = sum(lexeme.start < offset for lexeme in outcome.lexemes) if outcome.unread else len(outcome.lexemes)
        runs.append(SampleRun(place, standing, read, message))
        for decision, tally in outcome.tallies.items():
            decisions.setdefault(decision, DecisionProfile(decision)).add(tally, sample)
    return Profile([decisions[decision] for decision in sorted(decisions)], runs, list(caveats))
