"""Inputs that the parser refuses, each one small change away from an input that it accepts."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import partial
from random import Random
from typing import NamedTuple

from grammar_core.base.budget import LimitExceeded, checkpoint
from grammar_core.base.derived import derived
from grammar_core.generation.checking import CheckedInput, FailedInput, writes_text
from grammar_core.model.grammar import Associativity
from grammar_core.model.inputs import CannotRun, Lexeme
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.outcome import Outcome
from grammar_core.parsing.trace import ParseFault
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.parallel import in_parallel
from grammar_core.project.running import run_text
from grammar_core.project.token_texts import spelled, tokens_in
from grammar_core.sentences.shortest import untypable

_TRIES, _TRIES_AT_A_PLACE = 24, 8
_PLACES_IN_A_RULE = 4


class ChangeKind(StrEnum):
    DELETED = "deleted"
    INSERTED = "inserted"
    REPLACED = "replaced"
    SWAPPED = "swapped"
    CHAINED = "chained"
    """An operator without associativity is used twice in a row, as in `a < a < b`."""


class NearMiss(NamedTuple):
    text: str
    start: str
    size: int
    kind: ChangeKind
    offset: int
    old: str
    new: str
    """With `old` in place of this at the offset, the parser accepts the text."""
    error: str
    doubts: tuple[()] = ()


GeneratedInput = CheckedInput | NearMiss


def notes_on_misses(document: Document, count: int) -> list[str]:
    cfg = document.analysis.sets.cfg
    if not count:
        return ["No small change was found that the parser is sure to refuse."]
    recovers = "The parser reports a syntax error in each input. It may then recover by an `error` rule, and return 0."
    return [recovers] if cfg.error_token in cfg.input_tokens else []


def near_misses(document: Document, inputs: Iterable[CheckedInput], seed: int) -> Iterator[NearMiss]:
    """Distinct ones, at a few tokens of each rule that the inputs use."""
    seen = set[str]()
    for made in in_parallel(partial(_miss_at, seed), document, enumerate(_places(document, inputs))):
        if isinstance(made, NearMiss) and made.text not in seen:
            seen.add(made.text)
            yield made


def _places(document: Document, inputs: Iterable[CheckedInput]) -> Iterator[tuple[CheckedInput, int]]:
    """Each input has its end, and the offsets of the tokens that are new to their rules."""
    seen, counts = set[tuple[str, str]](), Counter[str]()
    for accepted in inputs:
        for _, node in plain_run(document, accepted.text).trees[0].walk():
            for leaf in node.children or ():
                if leaf.children is None and leaf.text and (node.symbol, leaf.symbol) not in seen:
                    seen.add((node.symbol, leaf.symbol))
                    counts[node.symbol] += 1
                    if counts[node.symbol] <= _PLACES_IN_A_RULE or leaf.symbol in _unchainable(document):
                        yield accepted, leaf.start
        yield accepted, len(accepted.text)


def _miss_at(seed: int, document: Document, item: tuple[int, tuple[CheckedInput, int]]) -> NearMiss | FailedInput:
    number, (accepted, offset) = item
    return near_miss(document, accepted, Random(f"{seed} {number}"), accepted.size + 2, offset)


def near_miss(
    document: Document, accepted: CheckedInput, random: Random, size: int, offset: int | None = None
) -> NearMiss | FailedInput:
    """It has at most `size` tokens. The change is at the `offset`, unless that is not given or allows none."""
    text, is_text = accepted.text, accepted.is_text
    lexemes = [lexeme for lexeme in plain_run(document, text).lexemes if lexeme.text]
    lexemes.append(Lexeme("", "", lexemes[-1].span.end if lexemes else len(text)))
    # A scanner that asks its parser may cut the text in another way when it runs alone.
    scans_alone = is_text and tokens_in(document, text) == (tokens := [lexeme.token for lexeme in lexemes[:-1]])
    failure = FailedInput("The parser refuses none of the changes that were tried.")
    for attempt in range(_TRIES):
        checkpoint()
        at = random.randrange(len(lexemes))
        if offset is not None and attempt < _TRIES_AT_A_PLACE:
            at = sum(lexeme.start < offset for lexeme in lexemes[:-1])
        kind, taken, given = _change(document, lexemes, at, is_text, attempt == 0, random)
        if at + taken >= len(lexemes) or not (taken or given) or accepted.size - taken + len(given) > size:
            continue
        start = lexemes[at].start
        end = lexemes[at + taken - 1].span.end if taken else start
        for gap in ("", " ") if scans_alone else (" ",):
            before, after = (gap * bool(side.strip()) for side in (text[:start][-1:], text[end : end + 1]))
            new = before + gap.join(lexeme.text for lexeme in given) + after if given else before and after
            changed = text[:start] + new + text[end:]
            if not scans_alone or tokens_in(document, changed) == [
                *tokens[:at], *(lexeme.token for lexeme in given), *tokens[at + taken :]
            ]:  # fmt: skip
                if isinstance(error := _error_of(document, changed), str):
                    length = accepted.size - taken + len(given)
                    return NearMiss(changed, accepted.start, length, kind, start, text[start:end], new, error)
                failure = error or failure
                break
    return failure


def _change(
    document: Document, lexemes: Sequence[Lexeme], at: int, is_text: bool, is_first: bool, random: Random
) -> tuple[ChangeKind, int, list[Lexeme]]:
    """How many lexemes to take out at a place, and which to put there."""
    if is_first and at and lexemes[at].token in _unchainable(document):
        return ChangeKind.CHAINED, 0, [lexemes[at], lexemes[at - 1]]
    kind = random.choice([ChangeKind.DELETED, ChangeKind.INSERTED, ChangeKind.REPLACED, ChangeKind.SWAPPED])
    if kind is ChangeKind.DELETED:
        return kind, 1, []
    if kind is ChangeKind.SWAPPED:
        return kind, 2, [*reversed(lexemes[at : at + 2])]
    token = random.choice(_typable(document) or [""])
    word = spelled(document, [token]) if is_text and token else token
    other = Lexeme(token, word) if isinstance(word, str) and word else random.choice(lexemes)
    return (kind, int(kind is ChangeKind.REPLACED), [other]) if other.text else (ChangeKind.DELETED, 1, [])


def _error_of(document: Document, text: str) -> str | FailedInput | None:
    """The parser's first syntax error. A scanner's error will not do, because ANTLR's lexer skips it and goes on."""
    try:
        outcome = plain_run(document, text)
    except (BadInput, CannotRun, Unfit, LimitExceeded) as fault:
        return FailedInput(str(fault))
    if outcome.accepted or not outcome.rejections:
        return None
    if outcome.doubts:
        return FailedInput(outcome.doubts[0])
    first, runner = outcome.rejections[0], document.dialect.runner
    is_parsers = isinstance(first.fault, ParseFault) or (runner and runner(document).lexing)
    return first.message if is_parsers else None


def plain_run(document: Document, text: str) -> Outcome:
    return run_text(document, text, scan=writes_text(document), most=1, needs_steps=False, suggests=False)


@derived
def _typable(document: Document) -> list[str]:
    cfg = document.analysis.sets.cfg
    return [cfg.names[token] for token in cfg.input_tokens if token not in untypable(cfg)]


@derived
def _unchainable(document: Document) -> frozenset[str]:
    ranked = ((token.name, token.precedence) for token in document.grammar.tokens)
    return frozenset(name for name, rank in ranked if rank and rank.associativity is Associativity.NONASSOC)
