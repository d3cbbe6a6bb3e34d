"""A small set of inputs that together use every part of a grammar that an input can be found for.

Long sentences come first, each packed with parts. What their runs did not use is packed again into shorter ones, and
each part that is still left gets a search of its own. If that makes many inputs, short ones are then joined.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from itertools import tee
from random import Random
from typing import NamedTuple

from grammar_core.base.best_first import BestFirst
from grammar_core.coverage.measuring import SampleCoverage
from grammar_core.coverage.parts import Part, PartKind
from grammar_core.coverage.report import CoverageReport, empty_report
from grammar_core.generation.checking import (
    CheckedInput,
    FailedInput,
    checked_loosely,
    checked_together,
    is_slow,
    part_grammar,
)
from grammar_core.generation.gaps import gap_example
from grammar_core.generation.packing import Packer
from grammar_core.generation.part_grammar import DOUBTFUL, IMPOSSIBLE
from grammar_core.generation.trials import is_always_doubted
from grammar_core.model.inputs import CannotRun
from grammar_core.project.document import Document
from grammar_core.project.parallel import in_parallel
from grammar_core.project.samples import Sample, Standing
from grammar_core.sentences.derivations import LONGEST

_PARTS_TO_A_TOKEN, _SMALLEST, _LARGEST, _LAST_SIZE = 4, 24, 100, 6
"""They give the tokens of a sentence in the first round. Each further round has half as many."""
_FEW_INPUTS, _JOINS_TO_TRY, _MOST_LEFT = 20, 8, 0.9
"""Joining ends at few inputs, if its first tries all fail, or after a round that leaves more than that share."""
_FAILURES_TO_GIVE_UP = 6
"""Lark may take seconds to refuse a grammar, and does so again for each input."""
_Progress = Callable[[int, int], None]
"""It is told how many of the parts are settled, and of how many."""


class CoveringSet(NamedTuple):
    inputs: list[CheckedInput]
    report: CoverageReport
    """What they cover. Each gap has the reason why no input was found."""


def covering_set(document: Document, seed: int = 0, progress: _Progress | None = None) -> CoveringSet:
    """Raises `CannotRun` if no input gets a verdict."""
    report = empty_report(document)
    covering = _Covering(document, [part for entry in report.gaps for part in entry.parts], progress)
    size = min(max(len(covering.parts) // _PARTS_TO_A_TOKEN, _SMALLEST), _SMALLEST if is_slow(document) else _LARGEST)
    random = Random(seed)
    while size >= _LAST_SIZE:
        covering.pack(size, random)
        size //= 2
    covering.search()
    chosen = _without_redundant(covering.inputs, covering.parts)
    while len(chosen) > _FEW_INPUTS and not is_slow(document):
        before, chosen = len(chosen), _without_redundant(chosen + _joined(document, chosen, random), covering.parts)
        if len(chosen) > _MOST_LEFT * before:
            break
    runs = (SampleCoverage(Standing.COUNTED, Counter(found.parts), caveats=found.doubts) for found in chosen)
    report = report.with_runs((Sample("", ""), run) for run in runs)
    entries = [gap._replace(reason=covering.reasons[gap.parts[0]]) if gap.is_gap else gap for gap in report.entries]
    return CoveringSet(chosen, report._replace(entries=entries))


class _Covering:
    def __init__(self, document: Document, parts: list[Part], progress: _Progress | None) -> None:
        self._document, self.parts, self._progress = document, parts, progress
        self._grammar = part_grammar(document)
        self.inputs: list[CheckedInput] = []
        self.reasons: dict[Part, str] = {}
        self._left = dict.fromkeys(parts)
        """A part stays here while only inputs with doubts have it."""

    def pack(self, size: int, random: Random) -> None:
        grammar, failures = self._grammar, list[FailedInput]()
        weights = ((part, grammar.least(part)) for part in self._left)
        packable = [part for part, weight in weights if weight < IMPOSSIBLE and weight % DOUBTFUL <= LONGEST]
        sentences = map(grammar.tokens, Packer(grammar, packable, random).sentences(size))
        for run in in_parallel(checked_loosely, self._document, sentences):
            if isinstance(run, CheckedInput):
                self._keep(run)
            elif not self.inputs and run.text is not None:
                failures.append(run)
                if len(failures) == _FAILURES_TO_GIVE_UP:
                    _check_runs(failures)
        if not self.inputs:
            _check_runs(failures)

    def search(self) -> None:
        """The parts are handed out ahead of the results, so a result counts only if its part is still sought."""
        parts, handed_out = tee(filter(self._is_sought, list(self._left)))
        for result, part in zip(
            in_parallel(partial(gap_example, seeks_shortest=False), self._document, handed_out), parts, strict=True
        ):
            if self._is_sought(part):
                if result.input:
                    self._keep(result.input)
                else:
                    self.reasons[part] = result.reason
                self._settle([part])
        for part in self._left:
            self.reasons[part] = self.reasons[part._replace(kind=PartKind.PRESENT)]

    def _is_sought(self, part: Part) -> bool:
        """A loop that no input enters is not repeated either."""
        is_echo = part.kind is PartKind.REPEATED and part._replace(kind=PartKind.PRESENT) in self.reasons
        return part in self._left and not is_echo

    def _keep(self, found: CheckedInput) -> None:
        self.inputs.append(found)
        if not found.doubts or is_always_doubted(self._document):
            self._settle(found.parts)

    def _settle(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self._left.pop(part, None)
        if self._progress:
            self._progress(len(self.parts) - len(self._left), len(self.parts))


def _check_runs(failures: list[FailedInput]) -> None:
    """Raises `CannotRun` if they all lack a verdict for one reason, as they do when the tool refuses the grammar."""
    if len(verdicts := {(failure.standing, failure.reason) for failure in failures}) == 1:
        standing, reason = verdicts.pop()
        if standing in (Standing.UNDECIDED, Standing.OVER_LIMIT):
            raise CannotRun(reason)


def _joined(document: Document, inputs: list[CheckedInput], random: Random) -> list[CheckedInput]:
    """Pairs of short inputs that are accepted in a row, as they are where the start rule is a list."""
    short = [found for found in inputs if 0 < 2 * found.size <= _LARGEST and not found.doubts]
    random.shuffle(short)
    pairs, joined = zip(short[::2], short[1::2], strict=False), list[CheckedInput]()
    for number, run in enumerate(in_parallel(checked_together, document, pairs), 1):
        if isinstance(run, CheckedInput):
            joined.append(run)
        elif number >= _JOINS_TO_TRY and not joined:
            break
    return joined


def _without_redundant(inputs: list[CheckedInput], parts: Iterable[Part]) -> list[CheckedInput]:
    """The greedy set cover. An input with doubts is taken only for parts that no other has."""
    left, chosen, search = set(parts), list[int](), BestFirst[tuple[int, ...], int]()

    def rank(index: int) -> tuple[int, ...]:
        return len(inputs[index].doubts), -len(inputs[index].parts & left), inputs[index].size, index

    for index in range(len(inputs)):
        search.add(rank(index), index)
    for before, index in search.take():
        if before != (now := rank(index)):
            search.add(now, index)
        elif not left.isdisjoint(inputs[index].parts):
            chosen.append(index)
            left -= inputs[index].parts
    users = Counter(part for index in chosen if not inputs[index].doubts for part in inputs[index].parts)
    for index in chosen[::-1]:
        if not inputs[index].doubts and all(users[part] > 1 for part in inputs[index].parts):
            chosen.remove(index)
            users.subtract(inputs[index].parts)
    return [inputs[index] for index in sorted(chosen)]
