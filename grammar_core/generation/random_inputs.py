"""Random inputs of about a given size, for fuzzing.

Each attempt depends only on the seed and its own number, so the set is the same whichever process makes which input.
"""

from collections.abc import Callable, Iterator
from functools import partial
from hashlib import blake2b
from itertools import count
from random import Random
from typing import NamedTuple

from grammar_core.analysis.cfg import Symbols
from grammar_core.analysis.nullable import without_tokens
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.derived import derived
from grammar_core.base.wording import counted
from grammar_core.coverage.text_or_names import writes_text
from grammar_core.generation.checking import CheckedInput, FailedInput, checked_input
from grammar_core.generation.growth import Growth
from grammar_core.generation.near_misses import GeneratedInput, near_miss, notes_on_misses, plain_run
from grammar_core.generation.odds import Odds
from grammar_core.model.inputs import CannotRun
from grammar_core.parsing.lr_machine import LrMachine
from grammar_core.parsing.methods import Unfit, own_method
from grammar_core.parsing.shift_reduce import machine_for
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.parallel import in_parallel
from grammar_core.project.samples import Standing
from grammar_core.project.token_texts import tokens_without_text
from grammar_core.sentences.k_shortest import shortest_sentences
from grammar_core.sentences.shortest import untypable

MOST_INPUTS = LARGEST_SIZE = 1_000_000
_USUAL_STACK = 2000
"""The room in a parser whose stack has no known limit. Java's default stack takes several times as many calls."""
_ENOUGH, _MOST_GROWTHS, _MOST_MENDS = 0.8, 4, 24
_STAGES = ((0.0, 20), (0.5, 20), (1.0, 100))
"""How far below the size an input may be, and the stage's patience. Each supplies what those before could not."""
_COST_OF_A_FAILURE = 5
"""Patience is for attempts in a row that bring nothing new. A failure takes longer, so it counts as several."""
_MOST_LISTED = 1000

_Made = GeneratedInput | FailedInput


class RandomInputs:
    """Distinct inputs, or near misses of such inputs. `notes` is complete once they have all been taken."""

    def __init__(self, document: Document, most: int, size: int, seed: int, is_rejected: bool = False) -> None:
        """Raises `CannotRun`."""
        self._document, self._most, self._odds = document, most, _odds_of(document)
        self.notes: list[str] = []
        least = self._odds.least[self._odds.cfg.accept] - self._odds.ends - _switches(document)
        if least > size:
            self.notes.append(f"The shortest input has {counted(least, 'token')}, which is more than was asked for.")
        self._order = _Order(least, max(size, least), seed, is_rejected)
        self._seen: set[bytes] = set()
        self._failure, self._short = "", 0

    @property
    def count(self) -> int:
        return len(self._seen)

    def __iter__(self) -> Iterator[GeneratedInput]:
        order, finite = self._order, ""
        for latitude, patience in _STAGES:
            yield from self._stage(partial(_attempt, order, latitude), count(), patience)
        if order.is_rejected:
            self.notes += notes_on_misses(self._document, self.count)
        elif self.count < min(self._most, _MOST_LISTED):
            listed, is_all = self._shortest()
            fitting = (tokens for tokens in listed if len(tokens) <= order.size)
            yield from self._stage(checked_input, fitting, _MOST_LISTED * _COST_OF_A_FAILURE)
            finite = f" The language is finite: the rules derive {counted(len(listed), 'sentence')}." * is_all
        if self._short:
            which = f"{self._short:,} of the inputs {'has' if self._short == 1 else 'have'}"
            self.notes.append(f"{which} under half the size that was asked for, since no more long ones were found.")
        if self.count < self._most:
            what = f"Only {self.count:,} of the {self._most:,} inputs" if self.count else "No input"
            self.notes.append(f"{what} could be found.{finite} {self._failure}".rstrip())

    def _shortest(self) -> tuple[list[tuple[str, ...]], bool]:
        """The shortest sentences, since chance may miss some of a few; and whether the grammar has no others."""
        document, cfg = self._document, self._odds.cfg
        wanted = min(2 * self.count + 100, _MOST_LISTED)
        longest = min(self._order.size, _MOST_LISTED) + self._odds.ends + _switches(document)
        found, lacks_longer = shortest_sentences(cfg, cfg.accept, wanted, longest)
        whole = document.analysis.sets.cfg
        is_whole = cfg.productions == without_tokens(whole, untypable(whole)).productions
        listed = list(dict.fromkeys(tuple(_names(document, sentence)) for sentence in found))
        return listed, is_whole and len(found) < wanted and not lacks_longer

    def _stage(self, work: Callable[..., _Made], items: Iterator[object], patience: int) -> Iterator[GeneratedInput]:
        idle = 0
        for made in in_parallel(work, self._document, items) if self.count < self._most else ():
            if isinstance(made, FailedInput):
                idle, self._failure = idle + _COST_OF_A_FAILURE, f"The last attempt that failed: {made.reason}"
            elif (key := blake2b(made.text.encode(errors="surrogatepass"), digest_size=12).digest()) in self._seen:
                idle += 1
            else:
                idle = 0
                self._seen.add(key)
                self._short += 2 * made.size < self._order.size
                yield made
            if idle >= patience + self.count // 4 or self.count == self._most:
                return


class _Order(NamedTuple):
    least: int
    size: int
    seed: int
    is_rejected: bool


def _attempt(order: _Order, latitude: float, document: Document, number: int) -> _Made:
    random = Random(f"{order.seed} {latitude} {number}")
    size = order.size - int((order.size + 1) * latitude * random.random())
    if latitude == 1:
        size = round((order.size + 1) ** random.random()) - 1  # the rules may allow only very short ones
    size -= random.randrange(3) * order.is_rejected  # a change may add tokens
    while True:
        made = _mended(document, max(size, order.least), 1 if latitude else _MOST_GROWTHS, random)
        if not (isinstance(made, FailedInput) and made.standing is Standing.OVER_LIMIT and size > order.least):
            break
        size //= 3
    if isinstance(made, FailedInput) or not order.is_rejected:
        return made
    return near_miss(document, made, random, order.size)


def _mended(document: Document, size: int, tries: int, random: Random) -> CheckedInput | FailedInput:
    """Where the sentence cannot be spelled or is refused, it is grown anew from there, and keeps its beginning."""
    odds, code, switches = _odds_of(document), document.parser_code, _switches(document)
    room = code.full_stack // 2 if code and code.full_stack else _USUAL_STACK
    growths = []
    for _ in range(tries):
        growth = Growth(odds, _machine_of(document), size + switches, room, random)
        growths.append((growth.sentence(), growth))
        if len(growths[-1][0] or ()) >= _ENOUGH * size:
            break
    sentence, growth = max(growths, key=lambda grown: -1 if grown[0] is None else len(grown[0]))
    made: CheckedInput | FailedInput = FailedInput("The parser refuses each sentence that was tried.")
    furthest, stalls = -1, 0
    while sentence is not None and stalls < _MOST_MENDS:
        # Plain words are the same each time, and the search for them fails sooner. So they serve while mending.
        is_mending, names = furthest >= 0, _names(document, sentence)
        made = checked_input(document, names, None if is_mending else random)
        if isinstance(made, CheckedInput):
            if is_mending and isinstance(varied := checked_input(document, names, random), CheckedInput):
                made = varied
            return made._replace(parts=frozenset())  # they can take more memory than the text
        if made.standing is Standing.OVER_LIMIT:
            break
        if (place := _place_of(document, made, len(sentence))) is None:
            break
        place += switches
        furthest, stalls = max(furthest, place), stalls + (place <= furthest)
        growth.avoid(min(place, len(sentence)))
        sentence = growth.sentence()
    return made


def _place_of(document: Document, failed: FailedInput, length: int) -> int | None:
    """The index of the token at fault. It is an estimate if the text cannot be scanned, and None if nothing can run."""
    if failed.text is None:
        return failed.place or 0
    try:
        return sum(lexeme.start < failed.offset for lexeme in plain_run(document, failed.text).lexemes)
    except (CannotRun, Unfit, LimitExceeded):
        return None
    except BadInput:
        return length * failed.offset // (len(failed.text) + 1)


def _names(document: Document, sentence: Symbols) -> list[str]:
    cfg = document.analysis.sets.cfg
    return [cfg.names[token] for token in sentence if token and token in cfg.tokens]


def _switches(document: Document) -> int:
    """With several start rules, a sentence begins with a token that chooses one, and that no input has."""
    cfg = document.analysis.sets.cfg
    return int(len(cfg.alternatives[cfg.accept]) > 1)


@derived
def _odds_of(document: Document) -> Odds:
    """Leaves out what no input can hold, and also predicates if some sentence needs none."""
    cfg = document.analysis.sets.cfg
    textless = tokens_without_text(document) if writes_text(document) else frozenset()
    firsts = {cfg.bodies[production][0] for production in cfg.alternatives[cfg.accept]}
    barred = {token for token in range(cfg.accept) if cfg.names[token] in textless or token not in cfg.tokens}
    barred = (barred - (firsts if _switches(document) else set())) | untypable(cfg)
    for productions in (set(cfg.productions) - cfg.guarded, cfg.productions):
        if (usable := without_tokens(cfg.keeping(sorted(productions)), barred)).alternatives[cfg.accept]:
            return Odds(usable, LARGEST_SIZE)
    raise CannotRun("The grammar has no sentence that can be written as an input.")


@derived
def _machine_of(document: Document) -> LrMachine | None:
    """An LR parser refuses some sentences of its grammar. It is far cheaper to ask it at each token than to mend."""
    analysis = document.analysis
    own = (verdict for verdict in analysis.verdicts if verdict.method == own_method(analysis))
    return next((machine_for(verdict, analysis.limits) for verdict in own), None)
