"""Runs the sentences that are proposed for one part, within a budget, and keeps the best input that uses the part."""

from collections.abc import Iterator
from itertools import islice

from grammar_core.base.derived import derived
from grammar_core.coverage.parts import Part, parts_of
from grammar_core.generation.checking import (
    CheckedInput,
    FailedInput,
    checked_input,
    checked_loosely,
    is_slow,
    part_grammar,
)
from grammar_core.generation.reasons import Miss
from grammar_core.model.sites import InLexer
from grammar_core.project.document import Document
from grammar_core.project.samples import Standing
from grammar_core.sentences.derivations import LONGEST, Derivation

FEW_RUNS = 4
_RUNS_FOR_A_GRAMMAR, _FEWEST_RUNS, _MOST_RUNS = 20_000, 30, 400
"""Each part gets its share of the first number, within the other two."""
_SLOWNESS = 6
"""A slow parser gets so many times fewer."""
_STEPS_TO_A_RUN = 10
"""Many derivations give a sentence that has been tried."""
_RUNS_TO_A_FAILED_TEXT = 25
"""The search for a text that does not exist takes as long as many runs."""
_RUNS_TO_LOSE_DOUBTS = 6


@derived
def is_always_doubted(document: Document) -> bool:
    """Whether even the shortest input has doubts, so that there is little hope of avoiding them."""
    grammar = part_grammar(document)
    sentence = grammar.derivations.shortest.sentence((grammar.cfg.accept,), LONGEST)
    return isinstance(run := checked_input(document, grammar.tokens(sentence)), CheckedInput) and bool(run.doubts)


class PartTrials:
    def __init__(self, document: Document, part: Part) -> None:
        self.document, self.part = document, part
        self.grammar = part_grammar(document)
        self.rule = part.site.rule if isinstance(part.site, InLexer) else None
        runs = min(max(_RUNS_FOR_A_GRAMMAR // len(parts_of(document)), _FEWEST_RUNS), _MOST_RUNS)
        self.budget = runs // _SLOWNESS if is_slow(document) else runs
        self.longest = LONGEST
        self.runs: dict[tuple[str, ...], CheckedInput | FailedInput] = {}
        self.misses: list[Miss] = []
        self.best: CheckedInput | None = None

    @property
    def is_content(self) -> bool:
        return self.best is not None and (not self.best.doubts or is_always_doubted(self.document))

    def fits(self, derivation: Derivation) -> bool:
        return len(derivation.sentence) <= min(self.longest, LONGEST)

    def may_improve(self, size: int) -> bool:
        return not (self.best and self.is_content and size >= self.best.size)

    def run(self, derivations: Iterator[Derivation], most: int, is_loose: bool = False, goes_on: bool = False) -> None:
        """Makes up to `most` runs. It stops at a good input, unless it `goes_on` for a shorter one."""
        last, unwritten = len(self.runs) + most, 0
        for derivation in islice(derivations, most * _STEPS_TO_A_RUN) if goes_on or not self.is_content else ():
            tokens = self.grammar.tokens(derivation.sentence)
            if len(self.runs) >= min(last, self.budget):
                break
            if tokens not in self.runs and self.fits(derivation):
                unwritten += self._run(tokens, derivation.spine, is_loose).text is None
                if unwritten >= max(most // _RUNS_TO_A_FAILED_TEXT, FEW_RUNS) or (self.is_content and not goes_on):
                    break

    def _run(self, tokens: tuple[str, ...], spine: list[int], is_loose: bool) -> CheckedInput | FailedInput:
        if is_loose and self.rule is None:
            run = self.runs[tokens] = checked_loosely(self.document, tokens)
        else:
            run = self.runs[tokens] = checked_input(self.document, tokens, rule=self.rule)
        if isinstance(run, CheckedInput) and self.part in run.parts:
            if not self.best or (bool(run.doubts), run.size) < (bool(self.best.doubts), self.best.size):
                self.best = run
            if self.best.doubts:
                self.allow(_RUNS_TO_LOSE_DOUBTS)
            return run
        meant = [part for production in spine if (part := self.grammar.parts[production])]
        self.misses.append(Miss(tokens, run, meant if self.rule is None else [self.part]))
        if isinstance(run, FailedInput) and run.standing is Standing.OVER_LIMIT:
            self.allow(1)  # the next would most likely take as long
        return run

    def allow(self, runs: int) -> None:
        """At most so many more."""
        self.budget = min(self.budget, len(self.runs) + runs)
