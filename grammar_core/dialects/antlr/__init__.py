"""ANTLR 4: combined, lexer and parser grammars."""

from grammar_core.dialects.antlr.blocks import read
from grammar_core.dialects.antlr.lowering import assemble
from grammar_core.dialects.dialect import Dialect, deferred

DIALECT = Dialect(
    name="antlr",
    read=read,
    lower=assemble,
    writer=deferred("grammar_core.dialects.antlr.writer", "AntlrWriter"),
    guide=deferred("grammar_core.dialects.antlr.editor_support", "AntlrGuide"),
    imports=True,
)
