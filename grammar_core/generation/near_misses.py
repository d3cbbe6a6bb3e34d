"""Inputs that the parser refuses, each one small change away from an input that it accepts."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import partial
from random import Random
from typing import NamedTuple

from grammar_core.base.budget import LimitExceeded, checkpoint
from grammar_core.base.derived import derived
from grammar_core.base.edits import Span
from grammar_core.coverage.text_or_names import writes_text
from grammar_core.generation.checking import CheckedInput, FailedInput
from grammar_core.model.grammar import Associativity
from grammar_core.model.inputs import CannotRun, Lexeme
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.outcome import Outcome, Rejection
from grammar_core.parsing.trace import ParseFault
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.parallel import in_parallel
from grammar_core.project.running import run_text
from grammar_core.project.token_texts import spelled
from grammar_core.project.tokenizing import tokens_in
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
    text = accepted.text
    lexemes = [lexeme for lexeme in plain_run(document, text).lexemes if lexeme.text]
    tokens = [lexeme.token for lexeme in lexemes]
    # A scanner that asks its parser may cut the text in another way when it runs alone.
    scans_alone = accepted.is_text and tokens_in(document, text) == tokens
    lexemes.append(Lexeme("", "", lexemes[-1].span.end if lexemes else len(text)))
    failure = FailedInput("The parser refuses none of the changes that were tried.")
    for attempt in range(_TRIES):
        checkpoint()
        at = random.randrange(len(lexemes))
        if offset is not None and attempt < _TRIES_AT_A_PLACE:
            at = sum(lexeme.start < offset for lexeme in lexemes[:-1])
        kind, taken, given = _change(document, lexemes, at, attempt == 0, random)
        if at + taken > len(tokens) or (length := accepted.size - taken + len(given)) > size:
            continue
        span = Span(lexemes[at].start, lexemes[at + taken - 1].span.end if taken else lexemes[at].start)
        wanted = [*tokens[:at], *(lexeme.token for lexeme in given), *tokens[at + taken :]]
        for start, end, new in _splices(text, span, given, ("", " ") if scans_alone else (" ",)):
            changed = text[:start] + new + text[end:]
            if not scans_alone or tokens_in(document, changed) == wanted:
                error = _error_of(document, changed)
                if not isinstance(error, Rejection):
                    failure = error or failure
                elif kind is not ChangeKind.CHAINED or error.span.start >= start + len(new):
                    return NearMiss(changed, accepted.start, length, kind, start, text[start:end], new, error.message)
                break
    return failure


def _splices(text: str, span: Span, given: list[Lexeme], gaps: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """For each gap that may keep tokens apart: the start and the end of the old text, and the new text."""
    start, end = span
    left, right = text[max(start - 1, 0) : start], text[end : end + 1]
    if not given and left in ("", " ") and right == " ":
        yield start, end + 1, ""
    for gap in gaps:
        before, after = gap * bool(left.strip()), gap * bool(right.strip())
        yield start, end, before + gap.join(lexeme.text for lexeme in given) + after if given else before and after


def _change(
    document: Document, lexemes: Sequence[Lexeme], at: int, may_chain: bool, random: Random
) -> tuple[ChangeKind, int, list[Lexeme]]:
    """How many lexemes to take out at a place, and which to put there."""
    if may_chain and at and lexemes[at].token in _unchainable(document):
        return ChangeKind.CHAINED, 0, [lexemes[at], lexemes[at - 1]]
    kind = random.choice([ChangeKind.DELETED, ChangeKind.INSERTED, ChangeKind.REPLACED, ChangeKind.SWAPPED])
    if kind is ChangeKind.SWAPPED:
        return kind, 2, [*reversed(lexemes[at : at + 2])]
    if kind is not ChangeKind.DELETED and _typable(document):
        token = random.choice(_typable(document))
        word = spelled(document, [token]) if writes_text(document) else token
        other = Lexeme(token, word) if isinstance(word, str) and word else random.choice(lexemes)
        if other.text:
            return kind, int(kind is ChangeKind.REPLACED), [other]
    return ChangeKind.DELETED, 1, []


def _error_of(document: Document, text: str) -> Rejection | FailedInput | None:
    """The parser's first syntax error. A scanner's error will not do, because ANTLR's lexer skips it and goes on."""
    try:
        outcome = plain_run(document, text)
    except (BadInput, CannotRun, Unfit, LimitExceeded) as fault:
        return FailedInput(str(fault))
    if outcome.accepted or not outcome.rejections:
        return None
    if outcome.doubts:
        return FailedInput(outcome.doubts[0])
    first, runner = outcome.rejections[0], document.runner
    return first if isinstance(first.fault, ParseFault) or (runner and runner.lexing) else None


def plain_run(document: Document, text: str) -> Outcome:
    return run_text(document, text, scan=writes_text(document), most=1, needs_steps=False, suggests=False)


@derived
def _typable(document: Document) -> list[str]:
    cfg = document.analysis.sets.cfg
    return [cfg.names[token] for token in cfg.input_tokens if token not in untypable(cfg)]


@derived
def _unchainable(document: Document) -> frozenset[str]:
    """The binary operators that have no associativity."""
    cfg = document.analysis.sets.cfg
    operators = (body[1] for head, body in zip(cfg.heads, cfg.bodies, strict=True) if body[::2] == (head, head))
    ranks = ((cfg.names[token], cfg.token_precedence(token)) for token in operators)
    return frozenset(name for name, rank in ranks if rank and rank.associativity is Associativity.NONASSOC)
