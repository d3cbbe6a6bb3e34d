"""Regular definitions, one to a line, as compiler courses write them."""

from typing import TYPE_CHECKING

from grammar_core.dialects.dialect import Dialect, Reading
from grammar_core.dialects.lexspec import blocks
from grammar_core.dialects.lexspec.assembly import assemble
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

if TYPE_CHECKING:
    from grammar_core.editing.guide import Guide
    from grammar_core.editing.writer import Writer


class Lexspec(Dialect):
    name = "lexspec"

    def read(self, text: str, reading: Reading, previous: Tree | None) -> Source:
        return assemble(blocks.read(text, previous, reading.limits))

    def writer(self, source: Source) -> "Writer":
        from grammar_core.dialects.lexspec.writer import LexspecWriter

        return LexspecWriter(source)

    def guide(self, source: Source) -> "Guide":
        from grammar_core.dialects.lexspec.guide import LexspecGuide

        return LexspecGuide(source)


DIALECT = Lexspec()
