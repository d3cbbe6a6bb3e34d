"""What came of running an input, whoever ran it: one of gramlens's parsers, or a dialect's runner."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from grammar_core.analysis.analysis import Verdict
from grammar_core.base.edits import Span
from grammar_core.base.lines import Lines
from grammar_core.base.wording import code, listed
from grammar_core.model.inputs import CannotRun, EndlessLexeme, Lexeme, Miscut, StrayLexeme, placed
from grammar_core.parsing.forks import Fork
from grammar_core.parsing.replay import replayed
from grammar_core.parsing.trace import Ending, ParseFault, RunFault, TraceStep
from grammar_core.parsing.trees import ParseTree

if TYPE_CHECKING:
    from grammar_core.parsing.decision_counts import Decision, Tally
    from grammar_core.parsing.usage import GrammarUsage


class Rejection(NamedTuple):
    """A place where the input does not fit."""

    span: Span
    message: str
    fault: ParseFault | None = None
    """None where the text is no token at all, and for what is no syntax error."""


class Note(NamedTuple):
    message: str
    span: Span | None = None
    """The part of the input that the note is about."""

    def spelled(self, lines: Lines) -> str:
        return placed(lines, self.span.start, self.message) if self.span else self.message


class Outcome(NamedTuple):
    method: str
    """The parser's name in JSON."""
    parser: str
    """The parser's name in a sentence, as in "the ANTLR parser"."""
    accepted: bool
    lexemes: Sequence[Lexeme] = ()
    trees: Sequence[ParseTree] = ()
    """A tree for each parse. For a rejected input, the pieces that were built."""
    rejections: Sequence[Rejection] = ()
    notes: Sequence[Note] = ()
    caveats: Sequence[str] = ()
    """What the real parser would have run here and gramlens could not. The verdict may therefore be wrong."""
    unread: Span | None = None
    """The rest of the input, if the start rule accepted only its beginning."""
    shaped: Callable[[], ParseTree] | None = None
    """Builds the tree as the tool hands it to a program, where that is not the parse tree."""
    steps: Sequence[TraceStep] | None = None
    """A runner records no steps, so this is None until `with_steps` has made them."""
    verdict: Verdict | None = None
    """The LR table whose states the steps name."""
    repaired: ParseTree | None = None
    """The parse of a rejected input, once phrase-level recovery has repaired all its errors."""
    forks: Sequence[Fork] = ()
    """Where a runner's parser took one of several parses of an accepted input, and no precedence made it do so."""
    is_settled: bool = False
    """Whether the author's priorities have ruled out another parse."""
    lookahead: int = 0
    """The most tokens that one decision looked at. It is 0 if they were few, or if the parser has no such decisions."""
    tallies: "Mapping[Decision, Tally] | None" = None
    """What each decision that was used did, if a runner's `profiling` twin has accepted the input."""
    ending: Ending | None = None
    rivals: Sequence[ParseTree] = ()
    """If the ending is `AMBIGUOUS`, the two parses of the phrase."""
    idle_caveats: Sequence[str] = ()
    """Those of the `caveats` that can change which errors are reported, but not the verdict."""
    miscut: Miscut | None = None
    """The scanner's match that causes the first error, if `run_with_blame` has found one."""
    usage: "GrammarUsage | None" = None
    """What an accepted input has used, if the run was asked to count that. It may then lack the trees."""

    @property
    def doubts(self) -> list[str]:
        """The caveats on which the verdict depends."""
        return [caveat for caveat in self.caveats if caveat not in self.idle_caveats]

    @property
    def is_sentence(self) -> bool:
        """Whether the whole input was accepted."""
        return self.accepted and not self.unread

    def remarks(self, lines: Lines) -> list[str]:
        """The caveats, and then the notes."""
        return [*self.caveats, *(note.spelled(lines) for note in self.notes)]

    def with_steps(self) -> "Outcome":
        """The same outcome with its steps, and with each node's `step` set."""
        if self.steps is not None:
            return self
        steps, trees = replayed(self.trees[:1], self.accepted)
        return self._replace(steps=steps, trees=[*trees, *self.trees[1:]])


def span_at(position: int, lexemes: Sequence[Lexeme], text: str) -> Span:
    if position < len(lexemes):
        return lexemes[position].span
    end = len(text.rstrip())
    return Span(end, end)


def unexpected(fault: ParseFault | RunFault, lexemes: Sequence[Lexeme], text: str) -> Rejection:
    span = span_at(fault.position, lexemes, text)
    if isinstance(fault, RunFault):
        return Rejection(span, fault.message)
    what = _described(lexemes[fault.position]) if fault.position < len(lexemes) else "end of input"
    if fault.position >= len(lexemes) > 0 and isinstance(lexemes[-1], EndlessLexeme):
        what = f"further {code(lexemes[-1].token)}, which the scanner keeps returning at the end of the input"
    expected = f"; expected {listed(fault.expected, 'or', 10)}" if fault.expected else ""
    suggestion = f" {fault.suggestion}?" if fault.suggestion else ""
    return Rejection(span, f"Unexpected {what}{expected}.{suggestion}", fault)


def _described(lexeme: Lexeme) -> str:
    """Adds the token's name unless the text shows it, since the scanner may have made another token than was meant."""
    if not lexeme.text:
        return code(lexeme.token)
    text = lexeme.text.replace("\n", "\\n")
    if isinstance(lexeme, StrayLexeme):
        return f"{code(text)}, which is no token of the grammar"
    is_plain = text.casefold() in (lexeme.name.casefold(), lexeme.name[1:-1].casefold())
    return code(text) if is_plain else f"{code(text)} ({code(lexeme.token)})"


def disagreement(outcome: Outcome, text: str, accepts: bool) -> str:
    """How an outcome differs from what the author expects of the text, if it does. Raises `CannotRun`."""
    if outcome.is_sentence and accepts:
        return ""
    if outcome.doubts:
        raise CannotRun(outcome.doubts[0])
    if outcome.is_sentence == accepts:
        return ""
    parser = f"The {outcome.parser} parser"
    if outcome.unread:
        rest = (lexeme.text for lexeme in outcome.lexemes if lexeme.start >= outcome.unread.start)
        return f"{parser} stops early, and leaves {code(text[slice(*outcome.unread)] or ' '.join(rest), 40)} unread."
    if outcome.accepted:
        return f"{parser} accepts this input."
    _, message, fault = outcome.rejections[0]
    if fault is None:
        return message
    where = "at its end"
    if fault.position < len(outcome.lexemes):
        where = f"at {code(outcome.lexemes[fault.position].text)} (token {fault.position + 1})"
    expected = f", where it expects {listed(fault.expected, 'or')}" if fault.expected else ""
    return f"{parser} rejects this input {where}{expected}."
