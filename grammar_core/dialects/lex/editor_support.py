"""flex, for an editor."""

import re

from grammar_core.dialects.lex.blocks import LexSection
from grammar_core.dialects.lex.options import DIRECTIVES, OPTIONS
from grammar_core.dialects.lex.pattern_tokens import NAME
from grammar_core.editing.editor_support import EditorSupport, Expected, Suggestion, Wanted, suggestions, typed_in
from grammar_core.syntax.cursor import nodes_at
from grammar_core.syntax.nodes import Kind

_SNIPPETS = (
    Suggestion("keyword", "A rule that returns a token.", '"${1:word}"  return ${2:TOKEN};'),
    Suggestion("scope", "Rules for one start condition.", "<${1:CONDITION}>{\n  $0\n}"),
)


class LexEditorSupport(EditorSupport):
    help = DIRECTIVES | OPTIONS
    name_pattern = NAME

    def expected(self, offset: int, before: str) -> Expected:
        tree, typed = self.source.tree, typed_in(before, r"[-+\w]")
        around = nodes_at(self.source, offset)
        if any(placed.node.kind in (Kind.ACTION, Kind.CODE) for placed in around):
            switches = re.search(r"\b(?:BEGIN|yy_push_state)[ (]+\w*$", before)
            return Expected(typed_in(before), (Wanted.CONDITION if switches else Wanted.TOKEN_IN_CODE,))
        if tree.blocks and tree.block_at(max(offset - 1, 0)).state is LexSection.DEFINITIONS:
            if re.fullmatch(r"%\w*", before):
                return Expected(len(before), words=suggestions(DIRECTIVES))
            if before.startswith("%option"):
                return Expected(typed, words=suggestions(OPTIONS))
        elif re.fullmatch(r"\s*<[-\w, ]*", before):
            return Expected(typed, (Wanted.CONDITION,))
        elif typed == len(before):
            return Expected(typed, words=_SNIPPETS)
        is_in_braces = before[: len(before) - typed].endswith("{")
        return Expected(typed, (Wanted.DEFINITION,) if is_in_braces else ())
