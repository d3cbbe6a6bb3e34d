"""BNF, for an editor."""

import re

from grammar_core.dialects.bnf import signs
from grammar_core.dialects.bnf.blocks import DIRECTIVES, notation_of
from grammar_core.editing.editor_support import (
    EditorSupport,
    Expected,
    FormatStyle,
    Suggestion,
    Wanted,
    suggestions,
    typed_in,
)
from grammar_core.syntax.source import Source


class BnfEditorSupport(EditorSupport):
    help = DIRECTIVES

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.notation = notation = notation_of(source.tree)
        self.name_pattern = f"{signs.ANGLED}|{signs.SPACED_NAME if notation.spaced_names else signs.NAME}"
        if notation.letters or notation.numbered or notation.line_per_alternative:
            self.format_style = FormatStyle.VERBATIM

    def expected(self, offset: int, before: str) -> Expected:
        if re.search(r"(?:^|\s)%\w*$", before):
            return Expected(typed_in(before, r"[%\w]"), words=suggestions(DIRECTIVES))
        if arrow := re.fullmatch(rf"\s*(?:{self.name_pattern})\s*(->?)", before):
            return Expected(len(arrow[1]), words=(Suggestion("→", "The arrow of a rule.", typed="->"),))
        angled = re.search(r"<[\w -]*$", before) if self.notation.angled else None
        typed = len(angled[0]) if angled else typed_in(before, r"[\w'\\]")
        if typed == len(before):
            rule = Suggestion("rule", "A rule with two alternatives.", f"${{1:A}} {self.notation.arrow} $2 | $3")
            return Expected(typed, (Wanted.SYMBOL,), (rule,))
        escaped = "\\" * (before[len(before) - typed :][:1] == "\\")
        return Expected(
            typed, (Wanted.SYMBOL,), (Suggestion("ε", "The empty alternative.", typed=f"{escaped}epsilon"),)
        )
