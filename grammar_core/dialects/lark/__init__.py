"""Lark's grammars."""

from grammar_core.dialects.dialect import Dialect, deferred
from grammar_core.dialects.lark.assembly import assemble
from grammar_core.dialects.lark.blocks import read

DIALECT = Dialect(
    name="lark",
    read=read,
    lower=assemble,
    writer=deferred("grammar_core.dialects.lark.writer", "LarkWriter"),
    guide=deferred("grammar_core.dialects.lark.guide", "LarkGuide"),
    imports=True,
)
