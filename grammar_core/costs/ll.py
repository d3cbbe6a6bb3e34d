"""Finds a sentence that the LL(1) parser rejects, since it never takes the later alternative of a conflict."""

from collections.abc import Iterable
from typing import TypeAlias

from grammar_core.analysis.cfg import END, Symbols
from grammar_core.analysis.ll1 import Ll1Conflict, Ll1Table
from grammar_core.base.bits import Bits, members
from grammar_core.base.step_budget import StepBudget
from grammar_core.costs.candidates import candidates
from grammar_core.parsing.predictive import Predictive
from grammar_core.sentences.shortest import shortest_typable

_Forks: TypeAlias = dict[int, Bits]
"""The tokens on which each of some productions is passed over."""
_MOST_STACKS = 300


class LlLosses:
    def __init__(self, table: Ll1Table) -> None:
        """The grammar must not be left-recursive."""
        self.parser, self.cfg = Predictive(table), table.sets.cfg
        self._select = table.select
        self._shortest = shortest_typable(table.sets.useful.cfg)

    def search(self, conflicts: Iterable[Ll1Conflict], steps: int) -> Symbols | None:
        """Tries the shortest sentences, and then sentences through the alternatives that lose."""
        cfg, budget = self.cfg, StepBudget(steps)
        forks: _Forks = {}
        for earlier, later, tokens, _ in conflicts:
            for token in members(tokens):
                taken = self.parser.predicted(cfg.heads[later], token)
                for loser in {earlier, later} - {taken}:
                    forks[loser] = forks.get(loser, 0) | 1 << token
        others = self._select | {loser: self._select[loser] & ~tokens for loser, tokens in forks.items()}
        with_others = None  # a sentence that needs the other side of further conflicts too
        losers = sorted(forks.keys() & self._shortest.cfg.productions)
        for share, sentences in candidates(self._shortest, losers, budget):
            with budget.share(share):
                for sentence in sentences:
                    if self._accepts(sentence, {}, budget) is not False:
                        continue
                    if self._accepts(sentence, forks, budget):
                        return sentence
                    is_needed = with_others is None and self._accepts(sentence, others, budget) is False
                    if is_needed and self._accepts(sentence, self._select, budget):
                        with_others = sentence
        return with_others

    def _accepts(self, sentence: Symbols, forks: _Forks, budget: StepBudget) -> bool | None:
        """Runs the parser, which also takes each of `forks`. None if there are too many ways to follow."""
        cfg, stacks = self.cfg, [self.cfg.bodies[production] for production in self.cfg.alternatives[self.cfg.accept]]
        for token in (*sentence, END):
            pending, matched = stacks, dict[Symbols, None]()
            for stack in pending:
                budget.spend()
                if stack[0] == token:
                    matched[stack[1:] or stack] = None
                elif stack[0] > cfg.accept:
                    taken = self.parser.predicted(stack[0], token)
                    for production in cfg.alternatives[stack[0]]:
                        if production == taken or forks.get(production, 0) >> token & 1:
                            pending.append(cfg.bodies[production] + stack[1:])
                if len(pending) > _MOST_STACKS:
                    return None
            if not (stacks := list(matched)):
                return False
        return True
