"""Yacc: the grammars of Bison, byacc and goyacc."""

from grammar_core.dialects.dialect import Dialect, deferred
from grammar_core.dialects.yacc.blocks import read
from grammar_core.dialects.yacc.lowering import assemble

DIALECT = Dialect(
    name="yacc",
    read=read,
    lower=assemble,
    writer=deferred("grammar_core.dialects.yacc.writer", "YaccWriter"),
    guide=deferred("grammar_core.dialects.yacc.editor_support", "YaccGuide"),
)
