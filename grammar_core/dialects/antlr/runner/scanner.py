"""Splits a text as ANTLR's lexer does: the longest match in the current mode, and then that rule's commands."""

from functools import cache

from grammar_core.base.budget import Limits, checkpoint
from grammar_core.base.edits import Span
from grammar_core.dialects.antlr.lexer import DEFAULT_MODE, EOF
from grammar_core.dialects.antlr.runner.lexer_dfa import LexerDfa, LexerPath, LexerState, matched_paths
from grammar_core.model.inputs import LOOPS, NO_RULE, Lexeme, ScanStep
from grammar_core.model.regex import spell_text
from grammar_core.parsing.loop_watch import LoopWatch
from grammar_core.parsing.outcome import Note

_LONG_BACKUP = 32
_SKIP, _MORE = "-> skip", "-> more"
_EMPTY_STACK = "`popMode` has no mode to go back to, and the lexer crashes"


class Scanning:
    """The tokens of one text. The constructor does the scanning."""

    def __init__(
        self,
        dfa: LexerDfa,
        text: str,
        limits: Limits,
        keeps_steps: bool = False,
        keeps_matches: bool = False,
        mode: str = DEFAULT_MODE,
    ) -> None:
        self.dfa, self.text, self.keeps_steps, self.keeps_matches = dfa, text, keeps_steps, keeps_matches
        self.lexemes: list[Lexeme] = []
        """The tokens that reach the parser."""
        self.hidden: list[int] = []
        """For each token of another channel, how many of `lexemes` come before it."""
        self.steps: list[ScanStep] = []
        """Without `keeps_steps`, this has only the errors."""
        self.notes: list[Note] = []
        self.winners: list[LexerPath] = []
        self._modes, self._limits = [mode], limits
        self._dead_ends: set[tuple[LexerState, int]] = set()
        self._horizon = 0
        """Nothing beyond this offset is known to be a dead end."""
        self._matching_rules = cache(_matching_rules)
        self._scan()

    def _scan(self) -> None:
        text, begin, offset = self.text, 0, 0
        watch: LoopWatch | None = None
        while True:
            checkpoint()
            mode = self._modes[-1]
            path, end, seen = self._longest(self.dfa.start(mode), offset)
            if path is None and offset == len(text):
                if begin < offset:
                    self.notes.append(Note("The input ends inside a token, which ANTLR drops.", Span(begin, offset)))
                return None
            token, is_hidden = self._run_commands(path) if path else (_SKIP, True)
            watch = None if end > offset else watch or LoopWatch(self._limits)
            if path is None:  # ANTLR drops all that it has read, and the character that it failed at
                end = min(seen + 1, len(text))
                where = "" if mode == DEFAULT_MODE else f" in the mode `{mode}`"
                self._fail(NO_RULE, begin, end, mode, f"no rule matches {spell_text(text[begin:end][:80])}{where}")
            elif not self._modes or (watch and watch.repeats(self._modes[-1], len(self._modes))):
                reason = LOOPS if self._modes else _EMPTY_STACK
                self._drop_empty_matches(offset)
                return self._fail(path.rule.name, begin, end, mode, reason)
            elif token == EOF:
                return None
            elif token != _MORE:
                if not is_hidden:
                    self.lexemes.append(Lexeme(token, text[begin:end], begin))
                elif token != _SKIP:
                    self.hidden.append(len(self.lexemes))
                if self.keeps_steps:
                    other = "" if token in (path.rule.name, _SKIP) else token
                    step = ScanStep(path.rule.name, text[begin:end], begin, mode, is_hidden, token=other)
                    self.steps.append(self._with_matches(step, offset, seen) if self.keeps_matches else step)
            offset = end
            if token != _MORE:
                if end == len(text):
                    return None
                begin = end

    def _longest(self, state: LexerState, offset: int) -> tuple[LexerPath | None, int, int]:
        """Returns what matched, where the match ends, and how far the lexer read."""
        text, size, horizon = self.text, len(self.text), self._horizon
        last, end = state, offset
        while offset < size:
            following = state[text[offset]]
            if following is None or (offset < horizon and last.winner and (state, offset) in self._dead_ends):
                break
            state, offset = following, offset + 1
            if state.winner:
                last, end = state, offset
        else:
            if (following := state[""]) is not None and following.winner:
                last, end = following, offset
        if last.winner and offset - end > _LONG_BACKUP:
            self._mark_dead_end(last, end, offset)
        return last.winner, end, offset

    def _mark_dead_end(self, state: LexerState, start: int, end: int) -> None:
        """No later token reads this dead end again, so backing up stays linear in all (Reps, 1998)."""
        for offset in range(start, end):
            self._dead_ends.add((state, offset))
            state = self._after(state, offset)
        self._horizon = max(self._horizon, end)

    def _after(self, state: LexerState, offset: int) -> LexerState:
        """Repeats a move that `_longest` has made."""
        following = state[self.text[offset]]
        assert following is not None
        return following

    def _run_commands(self, path: LexerPath) -> tuple[str, bool]:
        """The token's type, and whether it is kept from the parser."""
        self.winners.append(path)
        token, is_hidden, modes = path.rule.name, False, self._modes
        for name, argument in path.commands:
            if name == "type":
                token = argument
            elif name in ("skip", "more"):
                token = _SKIP if name == "skip" else _MORE
            elif name == "channel":
                is_hidden = argument not in ("0", "DEFAULT_TOKEN_CHANNEL")
            elif name == "pushMode":
                modes.append(argument)
            elif name == "mode":
                modes[-1] = argument
            elif name == "popMode":
                modes.pop()
                if not modes:
                    break
        return token, is_hidden or token == _SKIP

    def _fail(self, rule: str, begin: int, end: int, mode: str, reason: str) -> None:
        lexeme = self.text[begin:end]
        self.steps.append(ScanStep(rule, lexeme, begin, mode, error=reason, read=lexeme))

    def _drop_empty_matches(self, offset: int) -> None:
        for found in (self.lexemes, self.steps):
            while found and found[-1].start == offset:
                found.pop()

    def _with_matches(self, step: ScanStep, offset: int, seen: int) -> ScanStep:
        state, matches = self.dfa.start(step.condition), []
        for place in range(offset, seen):
            state = self._after(state, place)
            if state.winner:
                matches.append((place - step.start + 1, self._matching_rules(state)))
        return step._replace(read=self.text[step.start : seen], matches=matches)


def _matching_rules(state: LexerState) -> list[str]:
    return list(dict.fromkeys(path.rule.name for path in matched_paths(state.members)))
