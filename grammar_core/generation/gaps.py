"""For each of some parts, a shortest input that uses it, or the reason why none was found.

The parser nearly always reads the shortest sentence through a part as it was meant. If it does not, the next sentences
are run in the order of their length. Hundreds may be alike, so the search then turns to those that differ most.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from grammar_core.analysis.nullable import without_tokens
from grammar_core.coverage.parts import Part
from grammar_core.coverage.text_or_names import writes_text
from grammar_core.generation.checking import (
    CheckedInput,
    FailedInput,
    checked_as_names,
    checked_glued,
    is_slow,
    tries_every_terminal,
)
from grammar_core.generation.part_grammar import DOUBTFUL, IMPOSSIBLE, avoiding
from grammar_core.generation.reasons import TOO_LONG, why_impossible, why_missed, why_unused
from grammar_core.generation.trials import FEW_RUNS, PartTrials
from grammar_core.generation.variations import after_tokens, variations
from grammar_core.model.sites import InLexer
from grammar_core.project.document import Document
from grammar_core.project.parallel import in_parallel
from grammar_core.project.token_texts import tokens_for_rule
from grammar_core.sentences.derivations import LONGEST, Derivation
from grammar_core.sentences.k_shortest import shortest_through
from grammar_core.sentences.shortest import untypable_names

_SMALL_GRAMMAR = 200
"""Productions."""
_MOST_AVOIDED, _MOST_TO_GLUE, _MOST_EXTRA_IF_SLOW = 3, 300, 6


class GapResult(NamedTuple):
    input: CheckedInput | None
    reason: str = ""
    """Why there is no input."""


def gap_examples(document: Document, parts: Sequence[Part]) -> Iterator[GapResult]:
    """One for each part, in order. A sentence that has no text is given as token names."""
    return in_parallel(partial(gap_example, or_names=True), document, parts)


def gap_example(document: Document, part: Part, seeks_shortest: bool = True, or_names: bool = False) -> GapResult:
    if isinstance(part.site, InLexer) and not writes_text(document):
        return GapResult(None, "The inputs are token names, which do not go through the scanner.")
    trials = PartTrials(document, part)
    derivations = trials.grammar.derivations
    if not (productions := _productions(trials)):
        return GapResult(None, why_unused(document, trials.rule))
    weight, production = min((derivations.least(production), production) for production in productions)
    if LONGEST < weight < DOUBTFUL:
        return GapResult(None, TOO_LONG)
    lightest = derivations.derive(production)
    if weight >= IMPOSSIBLE or len(lightest.sentence) > LONGEST:
        if or_names and (found := _as_names(trials, [trials.grammar.tokens(lightest.sentence)])):
            return GapResult(found)
        return GapResult(None, why_impossible(document, trials.grammar, lightest))
    if is_slow(document):
        trials.longest = len(lightest.sentence) + _MOST_EXTRA_IF_SLOW
    by_length = _by_length(trials, productions)
    if trials.rule is not None and (openers := _openers(document, trials.rule)):
        trials.run(after_tokens(derivations, productions, openers), FEW_RUNS)
        trials.allow(max(trials.budget // 8, FEW_RUNS))
    trials.run(by_length, max(trials.budget // 4, 1) if seeks_shortest else 1)
    if not trials.is_content:
        trials.run(_varied(trials, productions), trials.budget // 2, is_loose=True)
        last = _distinct(trials, productions) if len(derivations.cfg.productions) <= _SMALL_GRAMMAR else by_length
        trials.run(last, trials.budget // 4, goes_on=seeks_shortest)
    if found := trials.best or _glued(trials, productions):
        return GapResult(found)
    if or_names and (found := _as_names(trials, [miss.tokens for miss in trials.misses if miss.run.text is None])):
        return GapResult(found)
    return GapResult(None, why_missed(document, trials.misses))


def _as_names(trials: PartTrials, sentences: list[tuple[str, ...]]) -> CheckedInput | None:
    untypable = untypable_names(trials.document.grammar)
    typable = [tokens for tokens in sentences if len(tokens) <= LONGEST and untypable.isdisjoint(tokens)]
    runs = (checked_as_names(trials.document, tokens) for tokens in sorted(typable, key=len)[:FEW_RUNS])
    return next((run for run in runs if isinstance(run, CheckedInput) and trials.part in run.parts), None)


def _productions(trials: PartTrials) -> list[int]:
    """For a scanner's rule, those that have a token which it fits beside."""
    cfg = trials.grammar.cfg
    if trials.rule is None:
        return trials.grammar.productions.get(trials.part, [])
    if tokens := {cfg.numbers[token] for token in tokens_for_rule(trials.document, trials.rule)}:
        holders = (production for production in cfg.productions if not tokens.isdisjoint(cfg.bodies[production]))
        used = list(filter(trials.grammar.derivations.is_used, holders))
        if used or not _is_silent(trials.document, trials.rule):
            return used
    return cfg.alternatives[cfg.accept]


def _is_silent(document: Document, rule: int) -> bool:
    assert document.scanner
    effect = document.scanner.actions.effects[rule]
    return effect.skipped or effect.more


def _openers(document: Document, rule: int) -> set[str]:
    """The tokens that lead to the conditions of a scanner's rule. None, if the scanner can get there without one."""
    scanner = document.scanner
    assert scanner and scanner.grammar.lexer
    conditions = scanner.grammar.lexer.rules[rule].conditions
    effects = [effect for effect in scanner.actions.effects if any(to in conditions for _, to in effect.switches)]
    is_silent = any(not effect.tokens or effect.skipped or effect.more for effect in effects)
    if is_silent or scanner.grammar.lexer.conditions[0].name in conditions:
        return set()
    return {document.grammar.canonical(token) for effect in effects for token in effect.tokens}


def _by_length(trials: PartTrials, productions: list[int]) -> Iterator[Derivation]:
    for weight, derivation in trials.grammar.derivations.by_length(productions):
        if weight >= IMPOSSIBLE or not trials.may_improve(weight):
            return
        yield derivation


def _distinct(trials: PartTrials, productions: list[int]) -> Iterator[Derivation]:
    """Also by length. It costs more, but is not held up where a few sentences have countless derivations."""
    grammar = trials.grammar
    cfg = without_tokens(grammar.cfg, {token for token, weight in grammar.weights.items() if weight})
    for sentence in shortest_through(cfg, productions, trials.budget // 2, LONGEST):
        if trials.may_improve(len(grammar.tokens(sentence))):
            yield Derivation(sentence, [], productions[:1])


def _varied(trials: PartTrials, productions: list[int]) -> Iterator[Derivation]:
    """First does without the tokens that could not be written where they stood."""
    derivations, avoided = trials.grammar.derivations, frozenset[str]()
    for _ in range(_MOST_AVOIDED if trials.rule is None else 0):
        lightest = derivations.derive(min(productions, key=derivations.least))
        yield lightest
        run = trials.runs.get(tokens := trials.grammar.tokens(lightest.sentence))
        if not isinstance(run, FailedInput) or not run.place or run.place >= len(tokens):
            break
        avoided |= {tokens[run.place]}
        derivations = avoiding(trials.grammar, avoided)
    yield from variations(derivations, productions)


def _glued(trials: PartTrials, productions: list[int]) -> CheckedInput | None:
    """Tries the shortest variations in which a word follows a keyword."""
    if not tries_every_terminal(trials.document):
        return None
    others = islice(variations(trials.grammar.derivations, productions), _MOST_TO_GLUE)
    sentences = {trials.grammar.tokens(other.sentence) for other in others if trials.fits(other)}
    ordered = sorted(sentences, key=lambda tokens: (len(tokens), tokens))
    runs = filter(None, (checked_glued(trials.document, tokens, trials.rule) for tokens in ordered))
    accepted = (run for run in islice(runs, FEW_RUNS) if isinstance(run, CheckedInput))
    return next((run for run in accepted if trials.part in run.parts), None)
