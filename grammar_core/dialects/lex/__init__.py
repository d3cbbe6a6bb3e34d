"""Lex: the scanners of flex and POSIX lex."""

from typing import TYPE_CHECKING

from grammar_core.dialects.dialect import Dialect, Reading
from grammar_core.dialects.lex import blocks
from grammar_core.dialects.lex.assembly import assemble
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

if TYPE_CHECKING:
    from grammar_core.editing.guide import Guide
    from grammar_core.editing.writer import Writer


class Lex(Dialect):
    name = "lex"

    def read(self, text: str, reading: Reading, previous: Tree | None) -> Source:
        return assemble(blocks.read(text, previous), reading.limits)

    def writer(self, source: Source) -> "Writer":
        from grammar_core.dialects.lex.writer import LexWriter

        return LexWriter(source)

    def guide(self, source: Source) -> "Guide":
        from grammar_core.dialects.lex.guide import LexGuide

        return LexGuide(source)


DIALECT = Lex()
