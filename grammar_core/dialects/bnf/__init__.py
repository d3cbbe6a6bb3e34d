"""BNF and EBNF, as textbooks, slides and specifications print them."""

from grammar_core.dialects.bnf.blocks import read
from grammar_core.dialects.bnf.lowering import assemble
from grammar_core.dialects.dialect import Dialect, deferred

DIALECT = Dialect(
    name="bnf",
    read=read,
    lower=assemble,
    writer=deferred("grammar_core.dialects.bnf.writer", "BnfWriter"),
    guide=deferred("grammar_core.dialects.bnf.editor_support", "BnfGuide"),
)
