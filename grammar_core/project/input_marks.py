"""What a grammar's input files show about the grammar itself: where they have a second parse, or need a long look."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.wording import code, counted
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.inputs import CannotRun
from grammar_core.model.sites import InRule, Site
from grammar_core.parsing.forks import Way
from grammar_core.parsing.outcome import Outcome
from grammar_core.project.document import Document
from grammar_core.project.fork_notes import span_of
from grammar_core.project.profiling import FAR, profile_of
from grammar_core.project.samples import InSample, Sample

_MOST_AMBIGUOUS, _MOST_FAR = 10, 3
_MOST_PROFILED = 5
"""Only the inputs with the longest looks are run a second time, to learn which decisions those are."""


class _ForkSeen(NamedTuple):
    decision: InRule
    taken: Way
    lost: Way
    span: Span


class Sightings(NamedTuple):
    """What one run shows about the grammar. Unlike its outcome, this can be sent to another process."""

    forks: tuple[_ForkSeen, ...] = ()
    lookahead: int = 0


def sightings_in(outcome: Outcome) -> Sightings:
    if not outcome.is_sentence:
        return Sightings()
    forks = (_ForkSeen(fork.decision, fork.taken, fork.lost, span_of(fork, outcome)) for fork in outcome.forks)
    return Sightings(tuple(forks), outcome.lookahead)


class InputMarks:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._forks: dict[InRule, tuple[_ForkSeen, InSample]] = {}
        self._forked: Counter[InRule] = Counter()
        """How many inputs have a fork at each decision."""
        self._far: list[tuple[int, Sample]] = []

    def add(self, sample: Sample, sightings: Sightings) -> None:
        forks = [fork for fork in sightings.forks if self._document.source.is_here(fork.lost.site)]
        for fork in forks:
            self._forks.setdefault(fork.decision, (fork, InSample(sample, fork.span)))
        self._forked.update({fork.decision for fork in forks})
        if sightings.lookahead >= FAR:
            longest = sorted([*self._far, (sightings.lookahead, sample)], key=lambda entry: -entry[0])
            self._far = longest[:_MOST_PROFILED]

    def findings(self) -> list[Diagnostic[Site]]:
        found = list(self._ambiguous())
        with suppress(CannotRun):
            found += self._far_looking()
        return found

    def _ambiguous(self) -> Iterator[Diagnostic[Site]]:
        grammar = self._document.grammar
        for decision, count in self._forked.most_common(_MOST_AMBIGUOUS):
            fork, place = self._forks[decision]
            message = f"{place} has a second parse from here.\n"
            message += f"There, {fork.lost.spelled(grammar)} loses to {fork.taken.spelled(grammar)}."
            if count > 1:
                message += f" It is the same in {counted(count - 1, 'more input file')}."
            related = () if fork.taken.site == fork.lost.site else ((fork.taken.site, "The parser takes this."),)
            yield Diagnostic(Code.AMBIGUOUS_INPUT, Severity.HINT, message, fork.lost.site, related)

    def _far_looking(self) -> Iterator[Diagnostic[Site]]:
        """An ambiguous decision is left out, since it looks far only for that reason."""
        document, marked = self._document, set[InRule]()
        decisions = profile_of(document, [sample for _, sample in self._far]).decisions if self._far else []
        for profile in sorted(decisions, key=lambda profile: -profile.max_lookahead):
            site = profile.decision.site
            is_new = site not in marked and site not in self._forks and document.source.is_here(site)
            if is_new and profile.farthest and profile.looks_far and not profile.is_ambiguous:
                (look, place), rule = profile.farthest, code(document.grammar.rules[site.rule].name)
                message = f"{rule} looks {look.tokens:,} tokens ahead to decide here, at {place}."
                yield Diagnostic(Code.LONG_LOOKAHEAD, Severity.HINT, message, site)
                marked.add(site)
                if len(marked) == _MOST_FAR:
                    return
