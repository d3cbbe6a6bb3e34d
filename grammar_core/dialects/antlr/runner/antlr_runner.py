"""The way in to the runner."""

from collections.abc import Hashable, Sequence
from functools import lru_cache

from grammar_core.base.lazy import Keyed, lazy
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.runner.recognizers import recognizers_of
from grammar_core.dialects.antlr.runner.running import parsed, scanned
from grammar_core.dialects.antlr.runner.scanner_dfa import AntlrScannerDfa
from grammar_core.dialects.runner import Runner
from grammar_core.model.inputs import Lexeme, Scan
from grammar_core.model.scanner_dfa import ScannerDfa
from grammar_core.parsing.outcome import Outcome
from grammar_core.syntax.nodes import Node


class AntlrRunner(Runner):
    def __init__(self, file: CheckedFile) -> None:
        self.file = file

    @property
    def key(self) -> Hashable:
        return self._words

    @lazy
    def _words(self) -> Hashable:
        units = lexer_of(self.file.source).units
        nodes = (block.node for unit in units.all for block in unit.tree.blocks)
        return tuple(_words_of(Keyed(node, id(node))) for node in nodes), tuple(units.listed_tokens)

    def parse(self, text: str, start: str, method: str | None, names: Sequence[Lexeme] | None) -> Outcome:
        return parsed(self.file, recognizers_of(self.file.source, self.key), text, start, names)

    def scan(self, text: str, with_steps: bool) -> Scan:
        return scanned(self.file, recognizers_of(self.file.source, self.key), text, with_steps)

    def scanner_dfa(self) -> ScannerDfa:
        return AntlrScannerDfa(recognizers_of(self.file.source, self.key).lexer, self.file)


@lru_cache(maxsize=16_384)
def _words_of(node: Keyed[Node]) -> str:
    """Without layout or comments. The name of a piece of code is only its opening bracket."""
    return " ".join(each.name for each in node.value.walk() if not each.children)
