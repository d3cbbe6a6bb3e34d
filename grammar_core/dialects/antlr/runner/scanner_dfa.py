"""ANTLR's lexer as a `ScannerDfa`. A rule that uses itself has endless states, so only a few levels are followed."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from grammar_core.base.bits import Bits, bits_of
from grammar_core.base.lazy_dfa import LazyDfa
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.antlr.runner.lexer_dfa import LexerDfa, LexerPath, LexerState
from grammar_core.dialects.antlr.runner.scanner import Scanning
from grammar_core.dialects.antlr.runner.stacks import EMPTY, Stacks
from grammar_core.model.lexspec import Effect
from grammar_core.model.scanner_dfa import NO_RULE, Piece, ScannerDfa, ScannerState, Winner

_CONFIGS_TO_A_MOVE = 200
_DEEPEST_RECURSION = 2


class AntlrScannerDfa(ScannerDfa):
    def __init__(self, dfa: LexerDfa, file: CheckedFile, is_finite: bool) -> None:
        self._is_finite = is_finite
        self.dfa, self.sets, self.gaps = dfa, dfa.atn.sets, []
        self.limits = file.analysis.limits
        self.numbers = {rule.label: number for number, rule in enumerate(file.analysis.patterns.spec.rules)}
        self._winners = {label: Winner(rule, file.source.effects[rule]) for label, rule in self.numbers.items()}
        self._is_followed = cache(lambda state: all(self._is_shallow(*config[1:]) for config in state.members))
        self._followed = LazyDfa(self._step, lambda state: state.winner and self._winners[state.winner.rule.name])
        """Each state of this DFA stands for one state of the lexer."""

    def start(self, condition: str, at_line_start: bool) -> ScannerState:
        return self._followed.state(self.dfa.start(condition))

    def open_rules(self, state: ScannerState) -> Bits:
        return bits_of({self.numbers[path.rule.name] for _, _, path in state.members.members})

    def cost(self, state: ScannerState) -> int:
        return 1 + len(state.members.members) // _CONFIGS_TO_A_MOVE

    def pieces(self, text: str, condition: str) -> Iterator[Piece]:
        for step in Scanning(self.dfa, text, self.limits, keeps_steps=True, mode=condition).steps:
            winner = NO_RULE
            if not step.error:
                winner = Winner(self.numbers[step.rule], Effect((step.token or step.rule,), step.skipped))
            yield Piece(winner, step.start, step.start + len(step.text))

    def _step(self, state: LexerState, character: str) -> LexerState | None:
        following = state[character]
        return following if following and (not self._is_finite or self._is_followed(following)) else None

    def _is_shallow(self, stack: Stacks, path: LexerPath) -> bool:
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
