"""BNF and EBNF, as textbooks, slides and specifications print them."""

from typing import TYPE_CHECKING

from grammar_core.dialects.bnf import blocks
from grammar_core.dialects.bnf.assembly import assemble
from grammar_core.dialects.dialect import Dialect, Reading
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

if TYPE_CHECKING:
    from grammar_core.editing.guide import Guide
    from grammar_core.editing.writer import Writer


class Bnf(Dialect):
    name = "bnf"

    def read(self, text: str, reading: Reading, previous: Tree | None) -> Source:
        specification = reading.file_name.lower().endswith(".ebnf")
        return assemble(blocks.read(text, previous, specification, reading.limits), specification)

    def writer(self, source: Source) -> "Writer":
        from grammar_core.dialects.bnf.writer import BnfWriter

        return BnfWriter(source)

    def guide(self, source: Source) -> "Guide":
        from grammar_core.dialects.bnf.guide import BnfGuide

        return BnfGuide(source)


DIALECT = Bnf()
