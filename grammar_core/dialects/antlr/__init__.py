"""ANTLR 4: combined, lexer and parser grammars."""

from typing import TYPE_CHECKING

from grammar_core.dialects.antlr import blocks
from grammar_core.dialects.antlr.assembly import assemble
from grammar_core.dialects.dialect import Dialect, Reading
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

if TYPE_CHECKING:
    from grammar_core.editing.guide import Guide
    from grammar_core.editing.writer import Writer


class Antlr(Dialect):
    name = "antlr"
    imports = True

    def read(self, text: str, reading: Reading, previous: Tree | None) -> Source:
        return assemble(blocks.read(text, previous, reading.limits), reading)

    def writer(self, source: Source) -> "Writer":
        from grammar_core.dialects.antlr.writer import AntlrWriter

        return AntlrWriter(source)

    def guide(self, source: Source) -> "Guide":
        from grammar_core.dialects.antlr.guide import AntlrGuide

        return AntlrGuide(source)


DIALECT = Antlr()
