"""ANTLR's lexer as a `ScannerDfa`. A rule that uses itself has endless states, so only a few levels are followed."""

from collections import Counter
from collections.abc import Iterator

from grammar_core.base.bits import Bits, bits_of
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.antlr.runner.lexer_dfa import DEAD, LexerDfa, LexerPath, LexerState
from grammar_core.dialects.antlr.runner.scanner import Scanning
from grammar_core.dialects.antlr.runner.stacks import EMPTY, Stacks
from grammar_core.model.lexspec import Effect
from grammar_core.model.scanner_dfa import NO_RULE, Piece, ScannerDfa, ScannerState, Winner

_DEEPEST_RECURSION = 2


class AntlrScannerDfa(ScannerDfa):
    def __init__(self, dfa: LexerDfa, file: CheckedFile) -> None:
        self.dfa, self.sets, self.gaps = dfa, dfa.atn.sets, []
        self.limits = file.analysis.limits
        self.numbers = {rule.label: number for number, rule in enumerate(file.analysis.patterns.spec.rules)}
        self._winners = {label: Winner(rule, file.source.effects[rule]) for label, rule in self.numbers.items()}
        self._states: dict[LexerState, _AntlrState | None] = {DEAD: None}

    def start(self, condition: str, at_line_start: bool) -> ScannerState:
        start = self.dfa.start(condition) if condition in self.dfa.atn.modes else DEAD
        return self.state(start) or _AntlrState(self, DEAD, None)

    def pieces(self, text: str, condition: str) -> Iterator[Piece]:
        for step in Scanning(self.dfa, text, self.limits, keeps_steps=True, mode=condition).steps:
            winner = NO_RULE
            if not step.error:
                winner = Winner(self.numbers[step.rule], Effect((step.token or step.rule,), step.skipped))
            yield Piece(winner, step.start, step.start + len(step.text))

    def state(self, state: LexerState) -> "_AntlrState | None":
        if state not in self._states:
            is_followed = all(self._is_followed(stacks, path) for _, stacks, path in state.configs)
            winner = self._winners[state.winner.rule.name] if state.winner else None
            self._states[state] = _AntlrState(self, state, winner) if is_followed else None
        return self._states[state]

    def _is_followed(self, stack: Stacks, path: LexerPath) -> bool:
        returns = Counter[object]()
        while stack is not EMPTY:
            [(top, stack)] = stack.tops.items()
            returns[top.rule] += 1
        if max(returns.values(), default=0) <= _DEEPEST_RECURSION:
            return True
        gap = f"{code(path.rule.name)} nests, and was followed {_DEEPEST_RECURSION} levels deep."
        if gap not in self.gaps:
            self.gaps.append(gap)
        return False


class _AntlrState(ScannerState):
    def __init__(self, owner: AntlrScannerDfa, state: LexerState, winner: Winner | None) -> None:
        self._owner, self._state, self.winner = owner, state, winner

    def after(self, sign: str) -> ScannerState | None:
        return self._owner.state(self._state.edges.get(sign) or self._owner.dfa.after(self._state, sign))

    def open_rules(self) -> Bits:
        return bits_of({self._owner.numbers[path.rule.name] for _, _, path in self._state.configs})
