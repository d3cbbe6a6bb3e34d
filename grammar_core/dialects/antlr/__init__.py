"""ANTLR 4: combined, lexer and parser grammars."""

from grammar_core.dialects.antlr.blocks import read
from grammar_core.dialects.antlr.lowering import lower
from grammar_core.dialects.dialect import Dialect, deferred

DIALECT = Dialect(
    name="antlr",
    read=read,
    lower=lower,
    writer=deferred("grammar_core.dialects.antlr.writer", "AntlrWriter"),
    editor_support=deferred("grammar_core.dialects.antlr.editor_support", "AntlrEditorSupport"),
    pattern_notation=deferred("grammar_core.dialects.antlr.pattern_notation", "AntlrPatternNotation"),
    runner=deferred("grammar_core.dialects.antlr.runner.antlr_runner", "AntlrRunner"),
    scanner_code=deferred("grammar_core.dialects.antlr.scanner_code", "code_of"),
    scanner_actions=deferred("grammar_core.dialects.antlr.scanner_code", "actions_of"),
    home=deferred("grammar_core.dialects.antlr.homes", "home_of"),
    imports=True,
)
