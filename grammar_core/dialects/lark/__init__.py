"""Lark's grammars."""

from grammar_core.dialects.dialect import Dialect, deferred
from grammar_core.dialects.lark.blocks import read
from grammar_core.dialects.lark.lowering import lower

DIALECT = Dialect(
    name="lark",
    read=read,
    lower=lower,
    writer=deferred("grammar_core.dialects.lark.writer", "LarkWriter"),
    editor_support=deferred("grammar_core.dialects.lark.editor_support", "LarkEditorSupport"),
    pattern_notation=deferred("grammar_core.dialects.lark.pattern_notation", "LarkPatternNotation"),
    runner=deferred("grammar_core.dialects.lark.runner.lark_runner", "LarkRunner"),
    home=deferred("grammar_core.dialects.lark.homes", "home_of"),
    imports=True,
    refuses_mark=True,
)
