"""For each of some parts, a shortest input that uses it, or the reason why none was found.

The parser nearly always reads the shortest sentence through a part as it was meant. If it does not, the next sentences
are run in the order of their length. Hundreds may be alike, so the search then turns to those that differ most.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from grammar_core.base.best_first import BestFirst
from grammar_core.coverage.parts import Part
from grammar_core.generation.checking import CheckedInput, FailedInput, checked_input, part_grammar, writes_text
from grammar_core.generation.part_grammar import DOUBTFUL, IMPOSSIBLE
from grammar_core.generation.reasons import Miss, why_impossible, why_missed
from grammar_core.model.sites import InLexer
from grammar_core.project.document import Document
from grammar_core.project.parallel import in_parallel
from grammar_core.project.token_texts import tokens_for_rule
from grammar_core.sentences.derivations import LONGEST, Derivation, Sidetracks

_STEPS_TO_A_RUN = 10
"""Many derivations give a sentence that has been tried."""
_SHARE_BY_LENGTH = 0.25


class GapResult(NamedTuple):
    input: CheckedInput | None
    reason: str = ""
    """Why there is no input."""
    is_shortest: bool = False
    """Whether every shorter sentence through the part has been tried, or needs a predicate."""


def gap_examples(document: Document, parts: Sequence[Part]) -> Iterator[GapResult]:
    """One for each part, in order."""
    return in_parallel(partial(gap_example, runs=runs_for_each(document)), document, parts)


def runs_for_each(document: Document) -> int:
    return 40


def gap_example(document: Document, part: Part, runs: int) -> GapResult:
    return _GapSearch(document, part).example(runs)


class _GapSearch:
    def __init__(self, document: Document, part: Part) -> None:
        self._document, self._part = document, part
        self._grammar = part_grammar(document, writes_text(document))
        self._derivations = self._grammar.derivations
        self._rule = part.site.rule if isinstance(part.site, InLexer) else None
        self._tried: dict[tuple[str, ...], CheckedInput | FailedInput] = {}
        self._misses: list[Miss] = []
        self._doubted: CheckedInput | None = None

    def example(self, runs: int) -> GapResult:
        if self._rule is not None and not writes_text(self._document):
            return GapResult(None, "The inputs are token names, which do not go through the scanner.")
        productions = self._productions()
        if not productions:
            return GapResult(None, why_impossible(self._document, self._grammar, None))
        first = self._derivations.derive(min(productions, key=self._derivations.least))
        if self._derivations.least(first.production) >= IMPOSSIBLE or len(first.sentence) > LONGEST:
            return GapResult(None, why_impossible(self._document, self._grammar, first))
        in_order = max(int(runs * _SHARE_BY_LENGTH), 1)
        for weight, derivation in islice(self._derivations.by_length(productions), in_order * _STEPS_TO_A_RUN):
            if weight >= IMPOSSIBLE or len(self._tried) >= in_order:
                break
            if found := self._run(derivation):
                return GapResult(found, is_shortest=True)
        if found := self._varied(first, runs):
            return GapResult(found)
        return GapResult(None, why_missed(self._document, self._misses))

    def _productions(self) -> list[int]:
        cfg = self._grammar.cfg
        if self._rule is None:
            return self._grammar.productions.get(self._part, [])
        if tokens := {cfg.numbers[token] for token in tokens_for_rule(self._document, self._rule)}:
            holders = (production for production in cfg.productions if not tokens.isdisjoint(cfg.bodies[production]))
            return list(filter(self._derivations.is_used, holders))
        return cfg.alternatives[cfg.accept]

    def _varied(self, first: Derivation, runs: int) -> CheckedInput | None:
        search = BestFirst[tuple[int, ...], Sidetracks]()
        for at, options in enumerate(first.junctions):
            for rank, option in enumerate(options[1:runs], 1):
                if option.extra < DOUBTFUL:
                    search.add((rank, option.extra, at), ((at, rank),))
        for _, sidetracks in search.take(runs * _STEPS_TO_A_RUN):
            if len(self._tried) >= runs:
                break
            if found := self._run(self._derivations.derive(first.production, sidetracks)):
                return found
        return None

    def _run(self, derivation: Derivation) -> CheckedInput | None:
        """None unless the sentence is new, and its run uses the part."""
        tokens = self._grammar.tokens(derivation.sentence)
        if tokens in self._tried or len(derivation.sentence) > LONGEST:
            return None
        run = self._tried[tokens] = checked_input(self._document, tokens, rule=self._rule)
        if isinstance(run, CheckedInput) and self._part in run.parts:
            return run
        meant = [part for production, _ in derivation.spine if (part := self._grammar.parts[production])]
        self._misses.append(Miss(run, meant if self._rule is None else [self._part]))
        return None
