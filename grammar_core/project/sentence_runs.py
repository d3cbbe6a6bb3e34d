"""Writes the sentences that a search proposes as inputs, and runs them through the tool's own parser."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from grammar_core.base.budget import LimitExceeded
from grammar_core.decisions.ambiguity import ShownInput
from grammar_core.decisions.decisions import Sentence
from grammar_core.decisions.lexicon import Word
from grammar_core.dialects.runner import Runner
from grammar_core.model.inputs import CannotRun, Lexeme
from grammar_core.parsing.outcome import Outcome
from grammar_core.project.cuts import unspelled_tokens
from grammar_core.project.document import Document
from grammar_core.project.token_texts import rough_text_of

_PARTS_OF_A_RUN, _BASIC_SHARES, _RULES_TO_A_SHARE = 10, 10, 2
"""A share is a tenth of `limits.parse_steps`. All runs together get ten, and one more for every two rules."""


class SentenceRun(NamedTuple):
    example: ShownInput
    outcome: Outcome


class SentenceRunner:
    def __init__(self, document: Document) -> None:
        assert document.runner
        self.document, self._rare = document, unspelled_tokens(document)
        shares = _BASIC_SHARES + len(document.grammar.rules) // _RULES_TO_A_SHARE
        steps = document.settings.limits.parse_steps // _PARTS_OF_A_RUN * shares
        self.runner = document.runner.hurried(steps)
        self._runs: dict[Hashable, SentenceRun | None] = {}
        self._failed: set[str] = set()
        """The start rules from which a run failed. Each further try would most likely take as long, and fail too."""

    def run(self, start: str, parts: Sequence[str | Word]) -> SentenceRun | None:
        """None unless the tokens and words can be written as an input that the parser accepts whole."""
        if (key := (start, *parts)) not in self._runs and start not in self._failed:
            try:
                self._runs[key] = self._run(start, parts)
            except (CannotRun, LimitExceeded):
                self._failed.add(start)
        return self._runs.get(key)

    def _run(self, start: str, parts: Sequence[str | Word]) -> SentenceRun | None:
        tokens = [part for part in parts if isinstance(part, str)]
        is_text = self._rare.isdisjoint(tokens)
        text = rough_text_of(self.document, parts) if is_text else " ".join(tokens)
        if text is None:
            return None
        outcome = self.runner.parse(text, start, None, None if is_text else list(_named(tokens)))
        example = ShownInput(text, start, is_text, len(outcome.lexemes), tuple(outcome.caveats))
        return SentenceRun(example, outcome) if outcome.is_sentence else None


def runs_of(document: Document, sentences: Iterable[Sentence]) -> Iterator[SentenceRun]:
    runner = SentenceRunner(document)
    return filter(None, (runner.run(*sentence) for sentence in sentences))


def run_example(runner: Runner, example: ShownInput) -> Outcome:
    """Runs it again, as for another version of the file."""
    names = None if example.is_text else list(_named(example.text.split(" ")))
    return runner.parse(example.text, example.start, None, names)


def _named(tokens: Iterable[str]) -> Iterator[Lexeme]:
    offset = 0
    for token in tokens:
        yield Lexeme(token, token, offset)
        offset += len(token) + 1
