"""For each of some parts, a shortest input that uses it, or the reason why none was found.

The parser nearly always reads the shortest sentence through a part as it was meant. If it does not, the next sentences
are run in the order of their length. Hundreds may be alike, so the search then turns to those that differ most.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from grammar_core.analysis.nullable import without_tokens
from grammar_core.base.derived import derived
from grammar_core.coverage.parts import Part, parts_of
from grammar_core.generation.checking import (
    CheckedInput,
    FailedInput,
    checked_input,
    is_slow,
    part_grammar,
    writes_text,
)
from grammar_core.generation.part_grammar import IMPOSSIBLE, avoiding
from grammar_core.generation.reasons import Miss, why_impossible, why_missed
from grammar_core.generation.variations import after_tokens, variations
from grammar_core.model.sites import InLexer
from grammar_core.project.document import Document
from grammar_core.project.parallel import in_parallel
from grammar_core.project.samples import Standing
from grammar_core.project.token_texts import tokens_for_rule
from grammar_core.sentences.derivations import LONGEST, Derivation
from grammar_core.sentences.k_shortest import shortest_through

_RUNS_FOR_A_GRAMMAR, _FEWEST_RUNS, _MOST_RUNS = 20_000, 30, 400
"""Each part gets its share of the first number, within the other two. A slow parser gets a third of that."""
_STEPS_TO_A_RUN = 10
"""Many derivations give a sentence that has been tried."""
_RUNS_TO_A_FAILED_TEXT = 25
"""The search for a text that does not exist takes as long as many runs."""
_SMALL_GRAMMAR = 200
"""Productions."""
_MOST_AVOIDED, _RUNS_IN_A_MODE, _RUNS_TO_LOSE_DOUBTS = 3, 4, 6


class GapResult(NamedTuple):
    input: CheckedInput | None
    reason: str = ""
    """Why there is no input."""


def gap_examples(document: Document, parts: Sequence[Part]) -> Iterator[GapResult]:
    """One for each part, in order."""
    return in_parallel(gap_example, document, parts)


def gap_example(document: Document, part: Part, seeks_shortest: bool = True) -> GapResult:
    if isinstance(part.site, InLexer) and not writes_text(document):
        return GapResult(None, "The inputs are token names, which do not go through the scanner.")
    return _GapSearch(document, part).result(seeks_shortest)


@derived
def is_always_doubted(document: Document) -> bool:
    """Whether even the shortest input has doubts, so that there is little hope of avoiding them."""
    grammar = part_grammar(document, writes_text(document))
    sentence = grammar.derivations.shortest.sentence((grammar.cfg.accept,), LONGEST)
    return isinstance(run := checked_input(document, grammar.tokens(sentence)), CheckedInput) and bool(run.doubts)


class _GapSearch:
    def __init__(self, document: Document, part: Part) -> None:
        self._document, self._part = document, part
        self._grammar = part_grammar(document, writes_text(document))
        self._rule = part.site.rule if isinstance(part.site, InLexer) else None
        runs = min(max(_RUNS_FOR_A_GRAMMAR // len(parts_of(document)), _FEWEST_RUNS), _MOST_RUNS)
        self._runs = runs // 3 if is_slow(document) else runs
        self._tried: dict[tuple[str, ...], CheckedInput | FailedInput] = {}
        self._misses: list[Miss] = []
        self._unwritten = 0
        self._best: CheckedInput | None = None

    def result(self, seeks_shortest: bool) -> GapResult:
        derivations = self._grammar.derivations
        if not (productions := self._productions()):
            return GapResult(None, why_impossible(self._document, self._grammar, None))
        production = min(productions, key=derivations.least)
        lightest = derivations.derive(production)
        if derivations.least(production) >= IMPOSSIBLE or len(lightest.sentence) > LONGEST:
            return GapResult(None, why_impossible(self._document, self._grammar, lightest))
        by_length = self._by_length(productions)
        if self._rule is not None and (openers := _openers(self._document, self._rule)):
            self._try(after_tokens(derivations, productions, openers), _RUNS_IN_A_MODE)
            self._runs = min(self._runs, max(2 * _RUNS_IN_A_MODE, self._runs - _FEWEST_RUNS))
        if not self._is_content:
            self._try(by_length, self._runs // 4 if seeks_shortest else 1)
        if not self._is_content:
            self._try(self._varied(productions), self._runs // 2)
            if seeks_shortest or not self._is_content:
                is_small = len(derivations.cfg.productions) <= _SMALL_GRAMMAR
                self._try(self._distinct(productions) if is_small else by_length, self._runs // 4, seeks_shortest)
        if self._best:
            return GapResult(self._best)
        return GapResult(None, why_missed(self._document, self._misses))

    @property
    def _is_content(self) -> bool:
        return self._best is not None and (not self._best.doubts or is_always_doubted(self._document))

    def _productions(self) -> list[int]:
        cfg = self._grammar.cfg
        if self._rule is None:
            return self._grammar.productions.get(self._part, [])
        if tokens := {cfg.numbers[token] for token in tokens_for_rule(self._document, self._rule)}:
            holders = (production for production in cfg.productions if not tokens.isdisjoint(cfg.bodies[production]))
            return list(filter(self._grammar.derivations.is_used, holders))
        return cfg.alternatives[cfg.accept]

    def _try(self, derivations: Iterator[Derivation], runs: int, seeks_shorter: bool = False) -> None:
        last, last_unwritten = (
            len(self._tried) + runs,
            self._unwritten + max(runs // _RUNS_TO_A_FAILED_TEXT, _RUNS_IN_A_MODE),
        )
        for derivation in islice(derivations, runs * _STEPS_TO_A_RUN):
            self._run(derivation)
            is_spent = len(self._tried) >= min(last, self._runs) or self._unwritten >= last_unwritten
            if is_spent or (self._is_content and not seeks_shorter):
                break

    def _run(self, derivation: Derivation) -> None:
        tokens = self._grammar.tokens(derivation.sentence)
        if tokens in self._tried or len(derivation.sentence) > LONGEST or len(self._tried) >= self._runs:
            return
        run = self._tried[tokens] = checked_input(self._document, tokens, rule=self._rule)
        if isinstance(run, CheckedInput) and self._part in run.parts:
            if not self._best or (bool(run.doubts), run.size) < (bool(self._best.doubts), self._best.size):
                self._best = run
            if self._best.doubts:
                self._runs = min(self._runs, len(self._tried) + _RUNS_TO_LOSE_DOUBTS)
            return
        meant = [part for production in derivation.spine if (part := self._grammar.parts[production])]
        self._misses.append(Miss(tokens, run, meant if self._rule is None else [self._part]))
        self._unwritten += run.text is None
        if isinstance(run, FailedInput) and run.standing is Standing.OVER_LIMIT:
            self._runs = min(self._runs, len(self._tried) + 1)  # the next would most likely take as long

    def _by_length(self, productions: list[int]) -> Iterator[Derivation]:
        """It ends where no shorter input than the best can follow."""
        for weight, derivation in self._grammar.derivations.by_length(productions):
            if weight >= IMPOSSIBLE or (self._is_content and self._best and weight >= self._best.size):
                return
            yield derivation

    def _distinct(self, productions: list[int]) -> Iterator[Derivation]:
        """Also by length. It costs more, but is not held up where a few sentences have countless derivations."""
        grammar = self._grammar
        cfg = without_tokens(grammar.cfg, {token for token, weight in grammar.weights.items() if weight})
        for sentence in shortest_through(cfg, productions, self._runs // 2, LONGEST):
            if not (self._is_content and self._best and len(grammar.tokens(sentence)) >= self._best.size):
                yield Derivation(sentence, [], productions[:1])

    def _varied(self, productions: list[int]) -> Iterator[Derivation]:
        """First does without the tokens that could not be written where they stood."""
        derivations, avoided = self._grammar.derivations, frozenset[str]()
        production = min(productions, key=derivations.least)
        for _ in range(_MOST_AVOIDED):
            tokens = self._grammar.tokens(derivations.derive(production).sentence)
            run = self._tried.get(tokens)
            if self._rule is not None or not isinstance(run, FailedInput) or not run.place or run.place >= len(tokens):
                break
            avoided |= {tokens[run.place]}
            derivations = avoiding(self._grammar, avoided)
            production = min(productions, key=derivations.least)
            yield derivations.derive(production)
        yield from variations(derivations, productions)


def _openers(document: Document, rule: int) -> set[str]:
    """The tokens that lead to the conditions of a scanner's rule. None, if the scanner can get there without one."""
    scanner = document.scanner
    assert scanner and scanner.grammar.lexer
    conditions = scanner.grammar.lexer.rules[rule].conditions
    effects = [effect for effect in scanner.actions.effects if any(to in conditions for _, to in effect.switches)]
    if scanner.grammar.lexer.conditions[0].name in conditions or any(
        not effect.tokens or effect.skipped or effect.more for effect in effects
    ):
        return set()
    return {document.grammar.canonical(token) for effect in effects for token in effect.tokens}
