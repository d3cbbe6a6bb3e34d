"""A scanner as a nondeterministic transducer, which reads each character once and never backs up.

The transducer guesses where each match ends, and a `Claim` then reads on to check that there is no longer match. So
only one of its runs reaches the end of a text: the run that splits the text as the scanner does.
"""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.automata.munch import switch
from grammar_core.model.lexspec import LexSpec
from grammar_core.model.scanner_dfa import END, LOOPING, NO_RULE, ScannerDfa, ScannerState, TrailingContext, Winner


class Claim(NamedTuple):
    """The claim that the longest match from an earlier place is the one that was guessed."""

    state: ScannerState
    holds: bool = True
    """Whether the claim is true if the text ends here."""
    rule: int | None = None
    """This and the fields below are for a rule with trailing context, whose match goes on past the token's end."""
    head: ScannerState | None = None
    tail: ScannerState | None = None
    later_tails: frozenset[ScannerState] = frozenset()
    """The tails that began at the end of a longer head. The scanner would prefer them."""
    new_tail: ScannerState | None = None


class ScanRun(NamedTuple):
    """How far one run has come. With no `modes` it has stopped scanning, and only its claims read on."""

    modes: tuple[str, ...]
    state: ScannerState | None
    heads: tuple[tuple[TrailingContext, ScannerState], ...] = ()
    length: int = 0
    """The length of the match so far, counted only up to two."""
    at_line_start: bool = True
    """Whether the next character is the first of a line, if any rule cares."""
    claims: frozenset[Claim] = frozenset()

    def stopped(self) -> "ScanRun":
        return ScanRun((), None, claims=self.claims)


ScanMove = tuple[tuple[Winner, ...], ScanRun]
"""The matches that end before a character, and the run after that character. Only the first match can have text."""


class Splitter:
    def __init__(self, dfa: ScannerDfa, spec: LexSpec) -> None:
        self.dfa, self.spec = dfa, spec
        self.has_anchors = any(rule.at_line_start for rule in spec.rules)

    def start(self, modes: tuple[str, ...], at_line_start: bool, claims: frozenset[Claim] = frozenset()) -> ScanRun:
        heads = tuple((context, context.head) for context in self.dfa.contexts(modes[-1]))
        at_line_start = at_line_start and self.has_anchors
        return ScanRun(modes, self.dfa.start(modes[-1], at_line_start), heads, 0, at_line_start, claims)

    def moves(self, run: ScanRun, character: str, ended: tuple[Winner, ...] = ()) -> Iterator[ScanMove]:
        if character == END:
            yield from self._last_moves(run)
            return
        if read := self._read(run, character):
            yield ended, read
        for winner, cut in self._cuts(run):
            if len(ended) <= len(self.spec.conditions):
                yield from self.moves(cut, character, (*ended, winner))
            elif stopped := self._read(cut.stopped(), character):  # so many empty matches must have come full circle
                yield (*ended, LOOPING), stopped

    def _last_moves(self, run: ScanRun) -> Iterator[ScanMove]:
        last = run.state and run.state[END]
        if last and last.winner:
            endings: list[ScanMove] = [((last.winner,), run)]
        elif run.modes:
            endings = [((winner,), cut) for winner, cut in self._cuts(run) if run.length]
        else:
            endings = [((), run)]
        for ended, cut in endings:
            claims = _advanced(cut.claims, END)
            if claims is not None and all(claim.holds for claim in claims):
                yield ended, ScanRun((), None)

    def _read(self, run: ScanRun, character: str) -> ScanRun | None:
        claims = _advanced(run.claims, character) if run.claims else run.claims
        if claims is None:
            return None
        if not run.modes:
            return ScanRun((), None, claims=claims)
        state = run.state and run.state[character]
        is_first = not run.length and not (run.state and run.state.winner)
        if state is None and not is_first:
            return None
        heads = tuple([(context, after) for context, head in run.heads if (after := head[character])])
        return ScanRun(run.modes, state, heads, 1 if is_first else 2, character == "\n" and self.has_anchors, claims)

    def _cuts(self, run: ScanRun) -> Iterator[tuple[Winner, ScanRun]]:
        """Each way in which the match may end here, with the run at the start of the next."""
        state = run.state
        winner = state.winner if state else None
        if winner is None and run.length == 1:
            yield self._cut(run, NO_RULE, Claim(state) if state else None)
        if state is None:
            return
        if winner and not any(context.winner == winner for context in self.dfa.contexts(run.modes[-1])):
            yield self._cut(run, winner, Claim(state))
        for context, head in run.heads:
            if head.winner:
                holds = winner == context.winner and context.tail.winner is not None
                claim = Claim(state, holds, context.winner.rule, head, context.tail, frozenset(), context.tail)
                yield self._cut(run, context.winner, claim)

    def _cut(self, run: ScanRun, winner: Winner, claim: Claim | None) -> tuple[Winner, ScanRun]:
        claims = run.claims | {claim} if claim else run.claims
        if winner is NO_RULE and not self.spec.copies_unmatched:
            return winner, ScanRun((), None, claims=claims)
        modes = list(run.modes)
        switch(modes, winner.effect)
        return winner, self.start(tuple(modes), run.at_line_start, claims)


def _advanced(claims: frozenset[Claim], character: str) -> frozenset[Claim] | None:
    """The claims that are still open after a character, or None if one has turned out false."""
    still_open = []
    for claim in claims:
        state = claim.state[character]
        if state is None:
            if not claim.holds:
                return None
            continue
        advanced = (
            _with_context(claim, state, character) if claim.tail else Claim(state, claim.holds and not state.winner)
        )
        if not advanced.holds and advanced.tail is None:
            return None
        still_open.append(advanced)
    return frozenset(still_open)


def _with_context(claim: Claim, state: ScannerState, character: str) -> Claim:
    head, tail = claim.head and claim.head[character], claim.tail and claim.tail[character]
    later = {after for other in claim.later_tails if (after := other[character])}
    if head and head.winner and claim.new_tail:
        later.add(claim.new_tail)
    holds = claim.holds
    if state.winner:
        is_cut_here = tail is not None and tail.winner is not None and not any(other.winner for other in later)
        holds = state.winner.rule == claim.rule and is_cut_here
    return Claim(state, holds, claim.rule, head, tail, frozenset(later), claim.new_tail)
