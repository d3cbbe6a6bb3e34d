"""A small set of inputs that together use every part of a grammar that an input can be found for.

Long sentences come first, each packed with parts. What their runs did not use is packed again into shorter ones, and
each part that is still left gets a search of its own.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from random import Random
from typing import NamedTuple

from grammar_core.base.best_first import BestFirst
from grammar_core.coverage.measuring import Measurement
from grammar_core.coverage.parts import Part
from grammar_core.coverage.report import CoverageReport, empty_report
from grammar_core.generation.checking import CheckedInput, checked_input, part_grammar, writes_text
from grammar_core.generation.gaps import gap_example, runs_for_each
from grammar_core.generation.packing import Packer
from grammar_core.generation.part_grammar import DOUBTFUL, IMPOSSIBLE
from grammar_core.project.document import Document
from grammar_core.project.parallel import in_parallel
from grammar_core.project.samples import Sample, Standing
from grammar_core.sentences.derivations import LONGEST

_SIZES = (80, 40, 20)
"""The tokens of a sentence in each round."""


class CoveringSet(NamedTuple):
    inputs: list[CheckedInput]
    report: CoverageReport
    """What they cover. Each gap has the reason why no input was found."""


def covering_set(document: Document, seed: int = 0, progress: Callable[[int, int], None] | None = None) -> CoveringSet:
    """`progress` is told how many of the parts are settled, and of how many."""
    report = empty_report(document)
    parts = [part for entry in report.gaps for part in entry.parts]
    grammar, random = part_grammar(document, writes_text(document)), Random(seed)
    inputs, left, gaps = list[CheckedInput](), dict.fromkeys(parts), dict[Part, str]()

    def keep(found: CheckedInput) -> None:
        inputs.append(found)
        for part in found.parts:
            left.pop(part, None)
            gaps.pop(part, None)
        if progress:
            progress(len(parts) - len(left), len(parts))

    for size in _SIZES:
        packable = [part for part in left if (least := grammar.least(part)) < IMPOSSIBLE and least % DOUBTFUL < LONGEST]
        sentences = map(grammar.tokens, Packer(grammar, packable, random).sentences(size))
        for run in in_parallel(checked_input, document, sentences):
            if isinstance(run, CheckedInput):
                keep(run)
    searched = list(left)
    examples = in_parallel(partial(gap_example, runs=runs_for_each(document)), document, searched)
    for part, example in zip(searched, examples, strict=True):
        if example.input:
            keep(example.input)
        elif part in left:
            gaps[part] = example.reason
            del left[part]
    chosen = _without_redundant(inputs, parts)
    runs = (Measurement(Standing.COUNTED, Counter(found.parts), caveats=found.doubts) for found in chosen)
    report = report.with_runs((Sample("", ""), run) for run in runs)
    entries = [entry._replace(reason=gaps[entry.parts[0]]) if entry.is_gap else entry for entry in report.entries]
    return CoveringSet(chosen, report._replace(entries=entries))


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
    users = Counter(part for index in chosen for part in inputs[index].parts)
    for index in chosen[::-1]:
        if not inputs[index].doubts and all(users[part] > 1 for part in inputs[index].parts):
            chosen.remove(index)
            users.subtract(inputs[index].parts)
    return [inputs[index] for index in sorted(chosen)]
