"""Lark's grammars."""

from grammar_core.dialects.dialect import Dialect, deferred
from grammar_core.dialects.lark.blocks import read
from grammar_core.dialects.lark.lowering import assemble

DIALECT = Dialect(
    name="lark",
    read=read,
    lower=assemble,
    writer=deferred("grammar_core.dialects.lark.writer", "LarkWriter"),
    guide=deferred("grammar_core.dialects.lark.editor_support", "LarkGuide"),
    imports=True,
)
