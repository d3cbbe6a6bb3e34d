"""Lex: the scanners of flex and POSIX lex."""

from grammar_core.dialects.dialect import Dialect, deferred
from grammar_core.dialects.lex.assembly import assemble
from grammar_core.dialects.lex.blocks import read

DIALECT = Dialect(
    name="lex",
    read=read,
    lower=assemble,
    writer=deferred("grammar_core.dialects.lex.writer", "LexWriter"),
    guide=deferred("grammar_core.dialects.lex.guide", "LexGuide"),
)
