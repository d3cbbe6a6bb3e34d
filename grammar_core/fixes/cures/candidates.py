"""The moves that could bear on one conflict. They are found by climbing from its items to the rules that use them."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.lr.automaton import State
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.analysis.lr.table import Table
from grammar_core.base.bits import Bits
from grammar_core.editing.terms import Alternatives, Bracket, Refused
from grammar_core.fixes.cures import closing, lists, markers, right_context, substitution
from grammar_core.fixes.cures.draft import CureDraft, Use

Move: TypeAlias = Callable[[CureDraft], str]
"""Changes a draft and says how. Raises `NotApplicable` or `Refused`."""

_MOST_STATES = 30
_MOST_RULES_CLIMBED = 10
_MOST_RULES_WRITTEN_OUT = 4
_MOST_ALTERNATIVES_INLINED = 6
_MOST_USES = 12
_MOST_ITEMS = 8


class _Rung(NamedTuple):
    """A nonterminal that the conflict's reduction would finish."""

    through: dict[int, None]
    """Its productions that the reduction ends."""
    uses: dict[tuple[int, int], None]
    """Each production and place where it then stands, with the conflict's token next."""


def moves_for(draft: CureDraft, table: Table, conflict: Conflict, companions: list[Conflict]) -> Iterator[Move]:
    """`companions` are other conflicts that the cure is to remove too."""
    return _Scene(draft, table, conflict).moves(companions)


class _Scene:
    def __init__(self, draft: CureDraft, table: Table, conflict: Conflict) -> None:
        self.draft, self.table, self.conflict = draft, table, conflict
        self.cfg, self.sets = table.cfg, table.automaton.sets
        self.states = list(islice(conflict.states, _MOST_STATES))
        self.reductions = [conflict.reduced] if conflict.shifts else [conflict.reduced, conflict.rival]
        actions = table.decisions[self.states[0]]
        self.tokens: Bits = conflict.tokens | actions.reductions[conflict.reduced] & actions.shifts

    def moves(self, companions: list[Conflict]) -> Iterator[Move]:
        cfg = self.cfg
        ladders = [self._climb(production, self.states) for production in self.reductions]
        for other in companions:
            for symbol, rung in self._climb(other.reduced, list(islice(other.states, _MOST_STATES))).items():
                if symbol in ladders[0] and other.tokens & self.tokens:
                    ladders[0][symbol].through.update(rung.through)
        for production in self.reductions:
            if cfg.heads[production] in cfg.mid_rules:
                yield from self._sharing(production)
        if pairs := [pair for conflict in (self.conflict, *companions) for pair in self._optional_endings(conflict)]:
            yield partial(closing.close, pairs=pairs)
        near = [production for rungs in ladders for rung in rungs.values() for production in rung.through]
        kernel = [production for prefix in self.states[0].kernel for production in prefix.productions(cfg)]
        suspects = dict.fromkeys([*self.reductions, self.conflict.rival, *near[:_MOST_ITEMS], *kernel[:_MOST_ITEMS]])
        for use in filter(None, (self._use(production, None) for production in suspects)):
            yield partial(substitution.delete, name=use.rule, alternative=use.alternative)
        for rungs in ladders:
            for height, (symbol, rung) in enumerate(rungs.items()):
                if symbol in cfg.written and not markers.is_marker(self.draft, cfg.names[symbol]):
                    yield from self._of_list(symbol, rungs)
                    if height < _MOST_RULES_WRITTEN_OUT:
                        yield from self._of_rung(symbol, rung, list(rungs)[: height + 1])

    def _climb(self, production: int, states: list[State]) -> dict[int, _Rung]:
        """Innermost first."""
        cfg, head = self.cfg, self.cfg.heads[production]
        rungs = {head: _Rung({production: None}, {})}
        pending = [(state, head) for state in self._below(states, len(cfg.bodies[production]))]
        seen = set(pending)
        for state, symbol in pending:
            target = self.table.graph.goto(state, symbol)
            for prefix in target.kernel if target else ():
                assert target
                passes = prefix.nullable and self.table.automaton.lookahead(target, prefix) & self.tokens
                for user in prefix.productions(cfg) if passes or prefix.first & self.tokens else ():
                    rest = cfg.bodies[user][prefix.dot :]
                    ends = passes and self.sets.nullable.issuperset(rest)
                    if ends or self.sets.first.of(rest) & self.tokens:
                        rungs[symbol].uses[user, prefix.dot - 1] = None
                    if ends and (prefix.head in rungs or len(rungs) < _MOST_RULES_CLIMBED):
                        rungs.setdefault(prefix.head, _Rung({}, {})).through[user] = None
                        fresh = [(below, prefix.head) for below in self._below([state], prefix.dot - 1)]
                        pending += (pair for pair in fresh if pair not in seen and len(seen) < 10 * _MOST_STATES)
                        seen.update(fresh)
        return rungs

    def _below(self, states: list[State], depth: int) -> list[State]:
        for _ in range(depth):
            before = (earlier for state in states for earlier in self.table.graph.predecessors(state))
            states = list(islice(dict.fromkeys(before), _MOST_STATES))
        return states

    def _use(self, production: int, place: int | None) -> Use | None:
        """None unless the production is an alternative of this file's own, outside any bracket."""
        cfg = self.cfg
        if cfg.heads[production] not in cfg.written:
            return None
        try:
            name, alternative = self.draft.alternative_of(cfg, production)
        except Refused:
            return None
        if place is None or not any(isinstance(term, Bracket) for term in alternative.terms):
            return Use(name, alternative, place or 0)
        used = cfg.names[cfg.bodies[production][place]]
        places = (at for at in range(len(alternative.terms)) if alternative.name_at(at) == used)
        return next((Use(name, alternative, at) for at in places), None)

    def _alternatives(self, productions: Iterable[int]) -> Alternatives:
        return [use.alternative for production in productions if (use := self._use(production, None))]

    def _of_rung(self, symbol: int, rung: _Rung, inner: list[int]) -> Iterator[Move]:
        cfg, name = self.cfg, self.cfg.names[symbol]
        every = [use for pair in islice(rung.uses, _MOST_USES) if (use := self._use(*pair))]
        uses = [use for use in every if use.rule != name or use.place]
        is_nullable = symbol in self.sets.nullable
        for chosen in [uses, *([use] for use in uses if 1 < len(uses) <= 3)] if uses else ():
            if is_nullable:
                yield partial(substitution.split_empty, uses=chosen)
                yield partial(substitution.nest, uses=chosen)
            if len(cfg.alternatives[symbol]) <= _MOST_ALTERNATIVES_INLINED:
                yield partial(substitution.inline, uses=chosen)
            for alternative in self._alternatives(rung.through)[:2] if len(cfg.alternatives[symbol]) > 2 else ():
                yield partial(substitution.split_off, uses=chosen, alternative=alternative)
        if len(cfg.alternatives[symbol]) <= 2 and len(uses) < len(cfg.uses[symbol]) <= _MOST_RULES_WRITTEN_OUT:
            everywhere = [self._use(user, cfg.bodies[user].index(symbol)) for user in cfg.uses[symbol]]
            if all(use and use.rule != name for use in everywhere):
                yield partial(substitution.inline, uses=[*filter(None, everywhere)])
        for alternative in self._alternatives(rung.through):
            if alternative.lowered.terms == (name, name):
                for place in (1, 0):
                    yield partial(substitution.split_off, uses=[Use(name, alternative, place)], alternative=alternative)
        followers = {use.alternative.name_at(use.place + 1) for use in uses if use.alternative.terms[use.place + 1 :]}
        for token in sorted(filter(None, followers)):
            if self.tokens >> cfg.numbers.get(token, cfg.accept) & 1:
                followed = [use for use in uses if use.alternative.spliced(0, use.place + 1).name_at(0) == token]
                names = [cfg.names[rule] for rule in inner]
                yield partial(right_context.extend, uses=followed, token=token, inner=names)

    def _of_list(self, symbol: int, rungs: dict[int, _Rung]) -> Iterator[Move]:
        cfg, name = self.cfg, self.cfg.names[symbol]
        bodies = [cfg.bodies[production] for production in cfg.alternatives[symbol]]
        if not any(symbol in body[:1] + body[-1:] for body in bodies):
            return
        if () in bodies:
            yield partial(lists.split_empty_list, name=name)
        if any(body[-1:] == (symbol,) for body in bodies):
            yield partial(lists.turn, name=name)
        through = rungs[symbol].through
        ends = (used for production in through for used in cfg.bodies[production] if used != symbol)
        item = next((used for used in reversed(list(ends)) if used in rungs and used in cfg.written), symbol)
        for production in rungs[item].through if item != symbol else ():
            body = cfg.bodies[production]
            is_run = len(body) == 1 and any(body[0] in cfg.bodies[inner] for inner in cfg.alternatives[body[0]])
            for run in self._alternatives([production]) if is_run and body[0] in cfg.written else ():
                yield partial(lists.flatten, name=name, item=cfg.names[item], run=run)
        if any(cfg.heads[user] == symbol and not place for user, place in rungs[symbol].uses):
            loops = [user for user, place in rungs[symbol].uses if cfg.heads[user] == symbol and not place]
            starts = (own for own in cfg.alternatives[item] if self.sets.first.of(cfg.bodies[own]) & self.tokens)
            opens = self._alternatives([*through, *rungs[item].through])
            clashes = self._alternatives([*loops, *(starts if item != symbol else ())])
            yield partial(lists.keep_apart, name=name, item=cfg.names[item], opens=opens, clashes=clashes)

    def _optional_endings(self, conflict: Conflict) -> Iterator[closing.OptionalEnding]:
        cfg, body = self.cfg, self.cfg.bodies[conflict.reduced]
        short = self._use(conflict.reduced, None)
        if not (short and body and body[-1] in cfg.written and short.alternative.name_at(-1)):
            return
        for other in cfg.alternatives[cfg.heads[conflict.reduced]]:
            goes_on = self.sets.first.of(cfg.bodies[other][len(body) :]) & conflict.tokens & self.tokens
            terms = short.alternative.lowered.terms
            if goes_on and (long := self._use(other, None)) and long.alternative.lowered.terms[: len(terms)] == terms:
                yield closing.OptionalEnding(short.rule, short.alternative, long.alternative)

    def _sharing(self, production: int) -> Iterator[Move]:
        cfg, state = self.cfg, self.states[0]
        (user,) = cfg.uses[cfg.heads[production]]
        place, tokens = (
            cfg.bodies[user].index(cfg.heads[production]),
            self.table.decisions[state].reductions[production],
        )
        prefixes = state.kernel if place else [self.table.automaton.closures.tries.roots[cfg.heads[user]]]
        siblings = []
        for prefix in prefixes:
            for other in prefix.productions(cfg):
                rest = cfg.bodies[other][prefix.dot :]
                competes = self.sets.first.of(rest) & tokens or self.sets.nullable.issuperset(rest)
                if other != user and competes and (sibling := self._use(other, prefix.dot)):
                    siblings.append(sibling)
        if siblings and (action := self._use(user, place)):
            yield partial(markers.share, action=action, siblings=siblings)
