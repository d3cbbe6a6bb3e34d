"""Finds the first token that no parse can take, what could stand there, and a repair."""

from collections.abc import Sequence
from contextlib import suppress

from grammar_core.analysis.cfg import END, Cfg
from grammar_core.base.bits import Bits
from grammar_core.base.budget import LimitExceeded, Limits
from grammar_core.dialects.antlr.lexer import EOF
from grammar_core.dialects.antlr.runner.closure import DONE, moved
from grammar_core.dialects.antlr.runner.lookahead import LookaheadBudget, LookaheadState
from grammar_core.dialects.antlr.runner.parser import ParserSnapshot
from grammar_core.dialects.antlr.runner.parser_atn import TokenMatch
from grammar_core.dialects.antlr.runner.prediction import Predictor
from grammar_core.model.inputs import Lexeme
from grammar_core.parsing.repair import Repairer
from grammar_core.parsing.trace import ParseFault, Trace

_REPAIR_WORK, _REPAIR_WINDOW = 300_000, 50


def fault_of(
    snapshot: ParserSnapshot,
    position: int,
    predictor: Predictor,
    lexemes: Sequence[Lexeme],
    cfg: Cfg,
    limits: Limits,
    suggests: bool,
) -> ParseFault:
    """A prediction fails where it begins, which can be well before the token at fault."""
    parses = _AllParses(predictor, cfg)
    seed = snapshot.state, predictor.stacks_of(snapshot.frame), 0
    state = LookaheadState({0: predictor.ll.closure.of([seed], snapshot.precedence)})
    for place in range(position, len(predictor.tokens)):
        if not (following := parses.after_name(state, predictor.tokens[place])):
            break
        state = following
    else:  # there is a parse, which ANTLR's own choices have missed
        return ParseFault(position, ())
    window = lexemes[place : place + _REPAIR_WINDOW]
    fault = ParseFault(place, tuple(cfg.spell_set(parses.likely(state))))
    if suggests and all(lexeme.token in cfg.numbers for lexeme in window):
        parses.budget, trace = LookaheadBudget(_REPAIR_WORK), Trace(cfg, window, limits)
        with suppress(LimitExceeded):
            Repairer(parses, trace).report(state, 0)
            return fault._replace(suggestion=trace.last_suggestion)
    return fault


class _AllParses:
    """Follows every alternative at once."""

    def __init__(self, predictor: Predictor, cfg: Cfg) -> None:
        self.closure, self.budget, self.cfg = predictor.ll.closure, predictor.budget, cfg

    def after_name(self, state: LookaheadState, token: str) -> LookaheadState | None:
        configs = state.alternatives[0]
        if token == EOF:
            return state if DONE in configs or self.closure.of(moved(configs, EOF), at_end=True) else None
        if token not in state.edges:
            reached = self.closure.of(moved(configs, token))
            self.budget.spend(len(configs) + len(reached))
            state.edges[token] = LookaheadState({0: reached})
        return state.edges[token] if state.edges[token].alternatives[0] else None

    def after(self, config: LookaheadState, token: int) -> LookaheadState | None:
        return self.after_name(config, EOF if token == END else self.cfg.names[token])

    def likely(self, config: LookaheadState) -> Bits:
        names = {name for state in config.alternatives[0] if isinstance(state, TokenMatch) for name in state.tokens}
        if DONE in config.alternatives[0]:
            names.add(EOF)
        return sum(1 << self.cfg.numbers[name] for name in names if name in self.cfg.numbers)
