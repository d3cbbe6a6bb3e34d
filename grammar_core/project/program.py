"""A file and its partner as the one program that runs. The checks for traps run their witnesses through it."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.edits import Edit, Span
from grammar_core.base.lazy import lazy
from grammar_core.checks.check import Stage
from grammar_core.editing.pattern_notation import PatternNotation
from grammar_core.model.inputs import CannotRun, Lexeme, ScanStep
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.outcome import Outcome
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.lexemes import lexemes_of
from grammar_core.project.running import run_text
from grammar_core.project.scanning import scan_text

Result = TypeVar("Result")


class DocumentProgram:
    """`checks.trap.Program` says what each method does."""

    def __init__(self, file: Document) -> None:
        self.file = file

    @lazy
    def parser(self) -> Document | None:
        if self.file.grammar.rules:
            return self.file
        partner = self.file.partner
        return partner.with_partner(self.file) if partner and partner.is_whole and partner.grammar.rules else None

    @lazy
    def scanner(self) -> Document | None:
        return self.file.scanner

    @lazy
    def pattern_notation(self) -> PatternNotation | None:
        notation, spec = self.file.dialect.pattern_notation, self.file.grammar.lexer
        return notation(self.file.source) if notation and spec else None

    def is_reported(self, span: Span, *codes: str) -> bool:
        found = self.file.diagnostics([Stage.NAMES, Stage.RULES])
        return any(diagnostic.code in codes and diagnostic.place.touches(span) for diagnostic in found)

    def scan(self, text: str) -> list[ScanStep] | None:
        scanner = self.scanner
        return _unless_failed(lambda: list(scan_text(scanner, text, with_steps=True).steps)) if scanner else None

    def lexemes(self, text: str) -> Sequence[Lexeme] | None:
        parser = self.parser
        if not (parser and self.scanner):
            return None
        if parser.dialect.runner:
            outcome = self.parse(text)
            is_scanned = outcome and all(rejection.fault for rejection in outcome.rejections)
            return outcome.lexemes if outcome and is_scanned else None
        return _unless_failed(lambda: lexemes_of(text, parser, self.scanner, scan=True))

    def parse(self, text: str, start: str = "") -> Outcome | None:
        return self._run(text, start, scan=True) if self.scanner else None

    def accepts(self, text: str) -> bool | None:
        if not (self.parser and self.scanner):
            return None
        try:
            outcome = _run(self.parser, text, scan=True)
        except BadInput as fault:
            return False if fault.is_certain else None
        except (CannotRun, LimitExceeded, Unfit):
            return None
        return None if outcome.doubts else outcome.is_sentence

    def parse_tokens(self, tokens: Sequence[str], start: str = "") -> Outcome | None:
        return self._run(" ".join(tokens), start, scan=False)

    def _run(self, text: str, start: str, scan: bool) -> Outcome | None:
        from grammar_core.project.samples import version_at  # few files get this far

        version = self.parser and version_at(self.parser, start)
        return _unless_failed(lambda: _run(version, text, scan)) if version else None

    def text_of(self, tokens: Sequence[str]) -> str | None:
        from grammar_core.project.token_texts import spaced_text_of  # few files get this far

        parser = self.parser
        return _unless_failed(lambda: spaced_text_of(parser, tokens)) if parser else None

    def ambiguous_forms(self) -> Sequence[tuple[int, tuple[int, ...]]]:
        from grammar_core.counterexamples.ambiguous_forms import ambiguous_forms  # only GLR grammars need it

        return ambiguous_forms(self.parser.analysis) if self.parser else ()

    def rough_text_of(self, tokens: Sequence[str]) -> str | None:
        from grammar_core.project.token_texts import rough_text_of  # few files get this far

        parser = self.parser
        return _unless_failed(lambda: rough_text_of(parser, tokens)) if parser else None

    def with_indenter(self) -> "DocumentProgram":
        file = self.file
        if not (file.runner and file.runner.lacks_indenter):
            return self
        return DocumentProgram(
            Document(file.text, file.file_name, file.settings._replace(indenter=True), file, file.resolver)
        )

    def edited(self, edits: Sequence[Edit]) -> "DocumentProgram":
        return DocumentProgram(self.file.edited(edits))


def _run(parser: Document, text: str, scan: bool) -> Outcome:
    return run_text(parser, text, scan=scan, most=2, needs_steps=False, suggests=False)


def _unless_failed(run: Callable[[], Result]) -> Result | None:
    try:
        return run()
    except (BadInput, CannotRun, LimitExceeded, Unfit):
        return None
