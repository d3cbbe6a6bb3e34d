"""One version of a grammar together with that version's scanner, and what it makes of a text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammar_core.analysis.cfg import Cfg, RecursionDirection
from grammar_core.analysis.expansion import expand
from grammar_core.analysis.sets import Sets
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.derived import derived
from grammar_core.base.edits import Span
from grammar_core.base.lazy import lazy
from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.versions import steps_of_run
from grammar_core.decisions.lexicon import Word
from grammar_core.model.inputs import CannotRun, Lexeme
from grammar_core.model.lexspec import UNKNOWN
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.trees import ParseTree
from grammar_core.project.cuts import lexicon_of, unspelled_tokens
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.lexemes import lexemes_of
from grammar_core.project.running import run_text
from grammar_core.project.samples import version_at
from grammar_core.project.scanning import scan_text
from grammar_core.project.token_texts import rough_text_of, text_of
from grammar_core.project.tokenizing import closing_tokens, tokens_in
from grammar_core.sentences.sampling import Sampler
from grammar_core.sentences.shortest import Shortest

Names = tuple[str, ...]

_UNSPELLED_WEIGHT = 30
_MOST_CUTS, _LONGEST_CUT = 4, 3
_STEPS_TO_A_SCAN = 100


class TextRun(NamedTuple):
    tree: ParseTree | None
    """None if the text is rejected."""
    lexemes: tuple[Lexeme, ...] | None
    """None if the scanner fails."""
    is_followed: bool = True
    """Whether the run met no code that may have changed it."""

    @property
    def tokens(self) -> Names:
        return tuple(lexeme.token for lexeme in self.lexemes or ())


@derived
def without_rule(parser: Document) -> frozenset[str]:
    """The named tokens that no rule of the scanner returns."""
    assert parser.scanner
    returned = {token for effect in parser.scanner.actions.effects for token in effect.tokens}
    rare = (name for name in unspelled_tokens(parser) - set(closing_tokens(parser)) if name[0] != "'")
    prefixes = ("", *parser.source.token_prefixes) if not lexicon_of(parser) else ()
    return frozenset(name for name in rare if all(prefix + name not in returned for prefix in prefixes))


@derived
def looked_up(parser: Document) -> frozenset[str]:
    """The tokens that only code which is not followed can make, as it does with a table of keywords."""
    assert parser.scanner
    has_lookup = any(UNKNOWN in effect.tokens for effect in parser.scanner.actions.effects)
    return without_rule(parser) if has_lookup else frozenset()


class ProgramVersion:
    def __init__(self, parser: Document, scanner: Document, starts: Names, budget: StepBudget) -> None:
        """`starts` are the start rules that are compared. Both versions have them in the same order."""
        self.parser, self.scanner, self.starts, self.budget = parser, scanner, starts, budget
        self.lexicon = lexicon_of(parser)
        """Only a scanner that asks its parser which tokens to look for has one."""
        self._runner = parser.runner

    @property
    def closing(self) -> Names:
        return closing_tokens(self.parser)

    @lazy
    def cfg(self) -> Cfg:
        grammar = self.parser.grammar._replace(starts=self.starts)
        return Sets(expand(grammar, RecursionDirection.LEFT)).useful.cfg

    @lazy
    def sampler(self) -> Sampler:
        rare = without_rule(self.parser)
        weights = {self.cfg.numbers[name]: _UNSPELLED_WEIGHT for name in rare if name in self.cfg.numbers}
        return Sampler(Shortest(self.cfg, weights), self.budget)

    def run(self, text: str, start: int, scan: bool = True) -> TextRun | None:
        """Runs the text as `parse` does. None if that gives no verdict. The caller judges the scanner's code."""
        version = version_at(self.parser, self.starts[start])
        self.budget.spend(steps_of_run(self._runner, len(self.cfg.productions), len(text.split()) + 1))
        try:
            outcome = run_text(version, text, scan=scan, most=2, needs_steps=False, suggests=False)
        except BadInput as fault:
            return TextRun(None, None) if fault.is_certain else None
        except (CannotRun, Unfit):
            return None
        except LimitExceeded:
            self.budget.spend(self.budget.total // 3)  # the next text would most likely take as long
            return None
        if self.lexicon and outcome.caveats:  # the tokens may pass through code that the file does not show
            return None
        is_scanned = not self._runner or all(rejection.fault for rejection in outcome.rejections)
        tree = outcome.trees[0] if outcome.is_sentence and outcome.trees and not outcome.rejections else None
        return TextRun(tree, tuple(outcome.lexemes) if is_scanned else None, not outcome.doubts)

    def cuts_of(self, text: str) -> list[Names]:
        """The tokens that the scanner makes of a text. There may be several ways if the parser has a say."""
        self.budget.spend(_STEPS_TO_A_SCAN)
        if self.lexicon:
            return sorted(set(self._cuts(text, _LONGEST_CUT)), key=lambda cut: (len(cut), cut))[:_MOST_CUTS]
        tokens = tokens_in(self.parser, text)
        return [] if tokens is None else [tuple(tokens)]

    def _cuts(self, text: str, most: int) -> Iterator[Names]:
        assert self.lexicon and self.parser.grammar.lexer
        if not text:
            yield ()
        elif most:
            ignored = {rule.label for rule in self.parser.grammar.lexer.rules if rule.ignored}
            for token, lengths in self.lexicon.matches(text)[0].items():
                for rest in self._cuts(text[lengths[-1] :], most - 1):
                    yield rest if token in ignored else (token, *rest)

    def spelled(self, tokens: Sequence[str]) -> str | None:
        """A token that code looks up has no known text, though `parse` guesses one from its name."""
        self.budget.spend(_STEPS_TO_A_SCAN * len(tokens))
        return text_of(self.parser, tokens)

    def spelled_around(self, before: Names, cut: Names, after: Names, piece: str) -> str | None:
        """The text of a sentence, with `piece` for the tokens of `cut`. If there are none, it goes between the rest."""
        if self.lexicon:
            self.budget.spend(_STEPS_TO_A_SCAN * len(before + after))
            return rough_text_of(self.parser, [*before, Word(piece), *after])
        text = self.spelled(before + cut + after)
        if text is None or len(spans := self._spans(text)) < len(before + cut + after):
            return None
        start = spans[len(before)].start if cut or after else len(text)
        return text[:start] + piece + text[spans[len(before + cut) - 1].end if cut else start :]

    def _spans(self, text: str) -> list[Span]:
        """Where the tokens are in a text that the scanner is known to read."""
        if not self._runner:
            return [lexeme.span for lexeme in lexemes_of(text, self.parser, self.parser.scanner, scan=True)]
        steps = scan_text(self.parser, text).steps
        return [Span(step.start, step.start + len(step.text)) for step in steps if not step.skipped]
