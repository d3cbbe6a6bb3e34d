"""Yacc: the grammars of Bison, byacc and goyacc."""

from typing import TYPE_CHECKING

from grammar_core.dialects.dialect import Dialect, Reading
from grammar_core.dialects.yacc import blocks
from grammar_core.dialects.yacc.assembly import assemble
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

if TYPE_CHECKING:
    from grammar_core.editing.guide import Guide
    from grammar_core.editing.writer import Writer


class Yacc(Dialect):
    name = "yacc"

    def read(self, text: str, reading: Reading, previous: Tree | None) -> Source:
        return assemble(blocks.read(text, previous))

    def writer(self, source: Source) -> "Writer":
        from grammar_core.dialects.yacc.writer import YaccWriter

        return YaccWriter(source)

    def guide(self, source: Source) -> "Guide":
        from grammar_core.dialects.yacc.guide import YaccGuide

        return YaccGuide(source)


DIALECT = Yacc()
