"""Regular definitions, one to a line, as compiler courses write them."""

from grammar_core.dialects.dialect import Dialect, deferred
from grammar_core.dialects.lexspec.blocks import read
from grammar_core.dialects.lexspec.lowering import assemble

DIALECT = Dialect(
    name="lexspec",
    read=read,
    lower=assemble,
    writer=deferred("grammar_core.dialects.lexspec.writer", "LexspecWriter"),
    guide=deferred("grammar_core.dialects.lexspec.editor_support", "LexspecGuide"),
)
