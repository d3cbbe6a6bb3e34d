"""Finds a sentence that an LR parser rejects, and would accept if it took some of the actions that it passes over."""

from collections.abc import Iterator

from grammar_core.analysis.cfg import END, Symbols
from grammar_core.analysis.recursion import cycles
from grammar_core.base.bits import members
from grammar_core.base.lazy import lazy
from grammar_core.base.step_budget import StepBudget
from grammar_core.costs.candidates import LONGEST_SENTENCE, candidates
from grammar_core.costs.forks import Forks, RunEnd, can_accept, run_end, without
from grammar_core.costs.stack_bottoms import StackBottoms
from grammar_core.costs.stack_pairs import PairSearch, Parting
from grammar_core.parsing.lr_machine import LrMachine, LrStack
from grammar_core.sentences.completion import Completer
from grammar_core.sentences.shortest import shortest_typable

_SHARE_OF_PAIRS = 0.65
_SHARE_TO_IMPROVE = 0.04
"""Once a sentence is found, this much of the budget is spent on looking for a shorter one, unless it has `error`."""
_SHARE_TO_SHORTEN = 0.1
_WIDEST_GAP = 3
_TOKENS_TO_A_PARTING = 2


class LrLosses:
    def __init__(self, machine: LrMachine, forks: Forks) -> None:
        self.machine, self.forks, self.cfg = machine, forks, machine.cfg
        self.shortest = shortest_typable(self.cfg)
        self.bottoms = StackBottoms(machine, forks, self.shortest)

    @lazy
    def allows_proof(self) -> bool:
        """The pairs show no parser that goes round in circles: through a rule's cycle, or on the end marker."""
        cfg = self.cfg
        names_end = any(END in cfg.bodies[each] for each in cfg.productions if cfg.heads[each] != cfg.accept)
        return not names_end and not list(cycles(self.machine.table.automaton.sets))

    def search(self, own: Forks, steps: int) -> "LossSearch":
        """`own` are those of the forks whose loss is asked about."""
        search = LossSearch(self, own, StepBudget(steps))
        search.run()
        return search


class LossSearch:
    def __init__(self, losses: LrLosses, own: Forks, budget: StepBudget) -> None:
        self._losses, self._own, self._budget = losses, own, budget
        self._others = without(losses.forks, own)
        self._tried: set[Symbols] = set()
        self.lost: Symbols | None = None
        """The best sentence so far, without its end marker."""
        self.end = RunEnd.REJECTS
        """How the parser fails on it."""
        self._is_telling = False
        """Whether it shows the loss well: no other conflict has a part in it, and it is no forbidden chain."""
        self.is_proved = False
        """Whether it is proved that there is no such sentence."""

    def run(self) -> None:
        budget, has_parted = self._budget, False
        pairs = PairSearch(self._losses.bottoms, self._own, self._others, budget)
        completer = Completer(self._losses.machine, self._losses.shortest, budget)
        partings = pairs.partings()
        with budget.share(_SHARE_OF_PAIRS):
            for parting in partings:
                has_parted = True
                if any(map(self._try, self._sentences(parting, completer))):
                    break
        if self._is_telling:
            with budget.share(_SHARE_TO_IMPROVE if self._is_typable else _SHARE_OF_PAIRS):
                for parting in partings:
                    any(map(self._try, self._sentences(parting, completer)))
        elif has_parted or not pairs.is_exhausted or not self._losses.allows_proof:
            self._sample()
        else:
            self.is_proved = True
        with budget.share(_SHARE_TO_SHORTEN):
            while self._is_telling and any(map(self._try, _with_a_gap(self.lost or ()))):
                pass

    @property
    def _is_typable(self) -> bool:
        return self._losses.shortest.length_of(self.lost or ()) == len(self.lost or ())

    def _sentences(self, parting: Parting, completer: Completer) -> Iterator[Symbols]:
        machine, shortest = self._losses.machine, self._losses.shortest
        if self._is_telling and shortest.length_of(parting.read) >= shortest.length_of(self.lost or ()):
            return
        stack = machine.bottom
        for state in parting.stack[1:]:
            stack = LrStack(state, stack)
        beginning = shortest.sentence(parting.read)
        tokens = members(parting.tokens)
        self._budget.spend(len(tokens))
        tokens.sort(key=lambda token: shortest.lengths[token] + completer.least_rest(machine.goto(stack.state, token)))
        for token in tokens[:_TOKENS_TO_A_PARTING]:
            shifted = machine.pushed(stack, token)
            yield (*beginning, token, *completer.shortest_ending(shifted))
            if not self._is_telling and (ending := completer.accepted_ending(shifted)):
                yield (*beginning, token, *ending)

    def _sample(self) -> None:
        """The pairs stand for a phrase by its shortest sentence, which a conflict may keep the parser from reading."""
        losers = dict.fromkeys(action for row in self._own.values() for action in row if action >= 0)
        for share, sentences in candidates(self._losses.shortest, losers, self._budget):
            with self._budget.share(share):
                if any(map(self._try, sentences)):
                    return

    def _try(self, sentence: Symbols) -> bool:
        """Runs a sentence both ways, and keeps it if it is the best so far. True if it shows the loss well."""
        machine, length_of, budget = self._losses.machine, self._losses.shortest.length_of, self._budget
        sentence = sentence[: sentence.index(END)] if END in sentence else sentence
        is_shorter = self.lost is None or length_of(sentence) < length_of(self.lost)
        if sentence in self._tried or len(sentence) > LONGEST_SENTENCE or (self._is_telling and not is_shorter):
            return False
        self._tried.add(sentence)
        if (end := run_end(machine, sentence, budget)) is RunEnd.ACCEPTS:
            return False
        is_lost_alone = can_accept(machine, self._own, sentence, budget)
        if is_lost_alone and end is not RunEnd.FORBIDS_CHAIN:
            self.lost, self.end, self._is_telling = sentence, end, True
            return True
        if is_shorter and not self._is_telling and (is_lost_alone or self._is_lost_with_others(sentence)):
            self.lost, self.end = sentence, end
        return False

    def _is_lost_with_others(self, sentence: Symbols) -> bool:
        """Whether the sentence needs the other side of further conflicts, and these forks as well."""
        machine, forks, budget = self._losses.machine, self._losses.forks, self._budget
        is_accepted = bool(self._others and can_accept(machine, forks, sentence, budget))
        return is_accepted and can_accept(machine, self._others, sentence, budget) is False


def _with_a_gap(sentence: Symbols) -> Iterator[Symbols]:
    """The sentence without each short run of its tokens."""
    for width in range(1, _WIDEST_GAP + 1):
        yield from (sentence[:at] + sentence[at + width :] for at in range(len(sentence) - width + 1))
