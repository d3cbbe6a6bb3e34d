"""The moves that an LR parser makes on some input that it accepts.

A settled conflict can leave parts of a table that no sentence gets through, and a change there changes nothing. Finding
the live moves is reachability in a pushdown system, done by summaries (Reps, Horwitz and Sagiv, 1995). The cost is
cubic in the number of tokens, so this suits only small tables.
"""

from collections import defaultdict
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import END
from grammar_core.analysis.lr.automaton import State
from grammar_core.base.bits import Bits
from grammar_core.base.reachability import reached_from
from grammar_core.comparison.table_parser import TableParser
from grammar_core.parsing.lr_machine import ERROR, SHIFT

_Top: TypeAlias = tuple[State, int]
"""A state that has just been pushed, and the next token."""
_STEPS_TO_A_FACT = 2


class _Push(NamedTuple):
    """From `top`, the parser can reach a stack that has `above` directly on `top`."""

    top: _Top
    above: _Top


class _Pop(NamedTuple):
    """From `top`, the parser can reach a reduction to `head` that pops `top` and `more` states below it."""

    top: _Top
    head: int
    more: int
    token: int


_Summary: TypeAlias = _Push | _Pop


def live_moves(parser: TableParser) -> dict[State, Bits]:
    """For each state, the tokens that it acts on and the nonterminals that it has a goto on, in some accepted input."""
    summaries = _Summaries(parser)
    live: dict[State, Bits] = defaultdict(int)
    accepting: list[_Summary] = [pop for top in summaries.starts for pop in summaries.pops[top]]
    for fact in reached_from(accepting, summaries.premises.__getitem__):
        state, token = fact.top
        live[state] |= 1 << token
        if isinstance(fact, _Push):
            live[state] |= 1 << fact.above[0].symbol
    return live


class _Summaries:
    def __init__(self, parser: TableParser) -> None:
        self.parser, self.cfg = parser, parser.cfg
        self.premises: dict[_Summary, list[_Summary]] = {}
        self.pops: dict[_Top, list[_Pop]] = {}
        self._pushes: dict[_Top, list[_Push]] = defaultdict(list)
        self._pending: list[_Summary] = []
        self.starts = [(parser.bottom.state, token) for token in range(self.cfg.accept)]
        for top in self.starts:
            self._enter(top)
        for fact in self._pending:
            if isinstance(fact, _Push):
                self._enter(fact.above)
                self._pushes[fact.above].append(fact)
                for pop in self.pops[fact.above]:
                    self._join(fact, pop)
            else:
                self.pops[fact.top].append(fact)
                for push in self._pushes[fact.top]:
                    self._join(push, fact)

    def _add(self, fact: _Summary, *premises: _Summary) -> None:
        self.parser.budget.spend(_STEPS_TO_A_FACT)
        if fact not in self.premises:
            self.premises[fact] = []
            self._pending.append(fact)
        self.premises[fact] += premises

    def _enter(self, top: _Top) -> None:
        if top in self.pops:
            return
        self.pops[top] = []
        (state, token), cfg = top, self.cfg
        if self.parser.accepts(state):
            self._add(_Pop(top, cfg.accept, 0, END))
            return
        for action in self.parser.actions(state, token):
            if action == ERROR:
                return
            if action == SHIFT:
                for following in range(cfg.accept) if token != END else (END,):
                    self._add(_Push(top, (self.parser.goto(state, token), following)))
            elif cfg.bodies[action]:
                self._add(_Pop(top, cfg.heads[action], len(cfg.bodies[action]) - 1, token))
            else:
                self._add(_Push(top, (self.parser.goto(state, cfg.heads[action]), token)))

    def _join(self, push: _Push, pop: _Pop) -> None:
        if pop.more or pop.head == self.cfg.accept:
            self._add(pop._replace(top=push.top, more=max(pop.more - 1, 0)), push, pop)
        else:
            self._add(_Push(push.top, (self.parser.goto(push.top[0], pop.head), pop.token)), push, pop)
