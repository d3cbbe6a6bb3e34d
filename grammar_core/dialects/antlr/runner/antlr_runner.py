"""The way in to the runner."""

from collections.abc import Hashable, Sequence

from grammar_core.base.derived import derived
from grammar_core.base.lazy import lazy
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.runner.recognizers import Recognizers, first_alike
from grammar_core.dialects.antlr.runner.running import parsed, scanned
from grammar_core.dialects.antlr.runner.scanner_dfa import AntlrScannerDfa
from grammar_core.dialects.runner import Runner
from grammar_core.model.inputs import Lexeme, Scan
from grammar_core.model.scanner_dfa import ScannerDfa
from grammar_core.parsing.outcome import Outcome
from grammar_core.syntax.tree import Block


class AntlrRunner(Runner):
    def __init__(self, file: CheckedFile) -> None:
        self.file = file

    @property
    def key(self) -> Hashable:
        return self._words

    @lazy
    def _words(self) -> Hashable:
        units = lexer_of(self.file.source).units
        return tuple(_words_of(block) for unit in units.all for block in unit.tree.blocks), tuple(units.listed_tokens)

    @property
    def _recognizers(self) -> Recognizers:
        return first_alike(self.file.history, Recognizers(self.file.source, self.key))

    def parse(self, text: str, start: str, method: str | None, names: Sequence[Lexeme] | None) -> Outcome:
        return parsed(self.file, self._recognizers, text, start, names)

    def scan(self, text: str, with_steps: bool) -> Scan:
        return scanned(self.file, self._recognizers, text, with_steps)

    def scanner_dfa(self) -> ScannerDfa:
        return AntlrScannerDfa(self._recognizers.lexer, self.file)


@derived
def _words_of(block: Block) -> str:
    """The block's words, without layout or comments. The name of a piece of code is only its opening bracket."""
    return " ".join(node.name for node in block.node.walk() if not node.children)
