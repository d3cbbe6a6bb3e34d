"""Finds the edits that could have caused a difference, likeliest first."""

from typing import NamedTuple

from grammar_core.analysis.cfg import END, Symbols
from grammar_core.analysis.lr.automaton import State
from grammar_core.comparison import causes
from grammar_core.comparison.attempts import Attempt, Reduction
from grammar_core.comparison.changes import Changes
from grammar_core.comparison.results import DifferenceCause
from grammar_core.comparison.versions import GrammarVersion
from grammar_core.parsing.lr_machine import ERROR, SHIFT


class ChangedRule(NamedTuple):
    """An edited alternative of one version, or a token whose precedence changed."""

    changes: Changes
    production: int | None = None
    token: int | None = None

    @property
    def key(self) -> tuple[object, ...]:
        """The productions of one written alternative have the same key, and so do the tokens of one declaration."""
        version, other = self.changes.version, self.changes.other
        if self.production is None:
            assert self.token is not None
            return version.cfg.token_precedence(self.token), other.cfg.token_precedence(self.token)
        rule, path = version.cfg.origins[self.production]
        return version, rule, () if version.cfg.grammar.rules[rule].is_token_set else path[:1]

    @property
    def head(self) -> int:
        assert self.production is not None
        return self.changes.version.cfg.heads[self.production]

    @property
    def rule(self) -> int | None:
        return None if self.production is None else self.changes.version.cfg.owner(self.head)

    def causes(self) -> dict[GrammarVersion, DifferenceCause | None]:
        changes, version, other = self.changes, self.changes.version, self.changes.other
        if self.production is None:
            assert self.token is not None
            return {owner: causes.of_precedence(owner, self.token) for owner in (version, other)}
        same = changes.counterparts.get(changes.keys.get(self.production, (ERROR, ())))
        return dict(zip((version, other), causes.of_production(version, self.production, other, same), strict=True))


class Blame:
    def __init__(self, old: Changes, new: Changes, unlike: set[int]) -> None:
        """`unlike` has the rules whose language may have changed. Every other rule was at most rewritten."""
        self.old, self.new, self.unlike = old, new, unlike

    def changed_rules(self, sentence: Symbols, attempts: tuple[Attempt, Attempt], place: int) -> list[ChangedRule]:
        """The edits that could explain a sentence. `place` is the token at which the two parsers diverge."""
        parting = self._parting(sentence)
        if parting and (decided := self._decided_otherwise(*parting)):
            return [decided]
        reductions: list[tuple[Changes, Reduction]] = []
        for changes, attempt in zip((self.old, self.new), attempts, strict=True):
            if attempt.accepted:
                reductions += [(changes, reduction) for reduction in attempt.reductions]
        reductions.sort(key=lambda pair: _distance(pair[1], place))
        used = [(changes, reduction.production) for changes, reduction in reductions]
        found = [ChangedRule(changes, production) for changes, production in used if production in changes.added]
        if not all(attempt.accepted for attempt in attempts):
            found = [rule for rule in found if self._is_unlike(rule)] or found
        found = found or [self._in_new(changes, number) for changes, number in used if number in changes.marked]
        found = found or [self._in_new(changes, number) for changes, number in used if number in changes.moved]
        found = found or (self._rivals(parting[0]) if parting else [])
        return found or self._any_change([changes.version.cfg.heads[production] for changes, production in used])

    def _is_unlike(self, rule: ChangedRule) -> bool:
        return rule.head in self.unlike or not rule.changes.other.cfg.alternatives[rule.head]

    def _in_new(self, changes: Changes, production: int) -> ChangedRule:
        """Uses the new version's copy of an alternative that both have, so that it counts only once."""
        same = production if changes is self.new else changes.counterparts[changes.keys[production]]
        return ChangedRule(self.new, same)

    def _parting(self, sentence: Symbols) -> tuple[tuple[State, State], tuple[int, int], int] | None:
        """The states in which two LR parsers first act differently, their actions, and the token."""
        old, new = self.old.version.table_parser, self.new.version.table_parser
        if not (old and new):
            return None
        before, after = old.bottom, new.bottom
        for token in (*sentence, END):
            moves = zip(old.moves_to_shift(before, token), new.moves_to_shift(after, token), strict=False)
            for (was, old_top), (now, new_top) in moves:
                if self.old.keys.get(was, min(was, 0)) != self.new.keys.get(now, min(now, 0)):
                    return (before.state, after.state), (was, now), token
                before, after = old_top, new_top
        return None

    def _decided_otherwise(
        self, states: tuple[State, State], actions: tuple[int, int], token: int
    ) -> ChangedRule | None:
        """If both parsers had the same conflict there, returns the edit that made them settle it differently."""
        contested = [_contested(self.old, states[0], token), _contested(self.new, states[1], token)]
        if not contested[0] or contested[0].keys() != contested[1].keys():
            return None
        new, cfg = self.new, self.new.version.cfg
        taken = [contested[1].get(self.old.keys.get(actions[0])), contested[1].get(new.keys.get(actions[1]))]
        productions = [action for action in (*taken, *contested[1].values()) if action is not None and action >= 0]
        if marked := [production for production in productions if production in new.marked]:
            return ChangedRule(new, marked[0])
        ranks = [token, *map(cfg.precedence_token, productions)] if None in contested[1] else []
        if reranked := [ranked for ranked in ranks if ranked in new.reranked]:
            return ChangedRule(new, token=reranked[0])
        return ChangedRule(new, next(filter(new.moved.__contains__, productions), productions[0]))

    def _rivals(self, states: tuple[State, State]) -> list[ChangedRule]:
        """An alternative that only one version has can take a token from the one that the sentence needs."""
        return [
            ChangedRule(changes, production)
            for changes, state in zip((self.new, self.old), states[::-1], strict=True)
            for prefix in state.prefixes
            for production in prefix.productions(changes.version.cfg)
            if production in changes.added
        ][:1]

    def _any_change(self, heads: list[int]) -> list[ChangedRule]:
        """The last resort: any edit, preferably in a rule that the sentence uses."""
        edited = [
            ChangedRule(changes, production)
            for changes in (self.new, self.old)
            for production in sorted(changes.added | changes.marked | changes.moved)
        ]
        near = [rule for head in heads for rule in edited if rule.head == head]
        return (near or edited)[:1]


def _contested(changes: Changes, state: State, token: int) -> dict[tuple[int, Symbols] | None, int]:
    """The actions that compete for a token before precedence applies: each reduction's key, and None for a shift."""
    parser = changes.version.table_parser
    assert parser
    found: dict[tuple[int, Symbols] | None, int] = {None: SHIFT} if state.symbols >> token & 1 else {}
    for prefix in state.complete:
        if parser.table.automaton.lookahead(state, prefix) >> token & 1:
            productions = [parser.cfg.alternatives[prefix.head][index] for index in prefix.complete]
            found |= {changes.keys.get(production, (ERROR, ())): production for production in productions}
    return found if len(found) > 1 else {}


def _distance(reduction: Reduction, place: int) -> tuple[int, int, int]:
    _, start, end = reduction
    return int(start > place), max(place - end, start - place, 0), end - start
