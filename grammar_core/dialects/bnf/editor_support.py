"""BNF, for an editor."""

import re

from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.blocks import DIRECTIVES, notation_of
from grammar_core.dialects.bnf.latex import LATEX
from grammar_core.dialects.bnf.reading import markup_of, unused_transcript_of
from grammar_core.editing.editor_support import (
    EditorSupport,
    Expected,
    FormatStyle,
    Suggestion,
    Wanted,
    suggestions,
    typed_in,
)
from grammar_core.syntax.names import Name
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source


class BnfEditorSupport(EditorSupport):
    precedence_keywords = ("%left", "%right", "%nonassoc", "%precedence", "%prec")
    help = DIRECTIVES

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.notation = notation = notation_of(source.tree)
        self.name_pattern = f"{lexicon.ANGLED}|{lexicon.SPACED_NAME if notation.spaced_names else lexicon.NAME}"
        self.markup = markup_of(source.tree)
        has_fixed_layout = notation.letters or notation.numbered or notation.line_per_alternative
        if has_fixed_layout or self.markup or unused_transcript_of(source.tree):
            self.format_style = FormatStyle.VERBATIM

    def why_not_a_name(self, old: Name, new: str) -> str:
        if self.markup == LATEX and (not new.isascii() or re.search(r"_\w\w|_.*_|_$", new)):
            return "LaTeX would not print it as it is"
        for block in self.source.tree.blocks if self.markup else ():
            names = (node for node in block.node.walk() if node.kind in (Kind.HEAD, Kind.SYMBOL))
            if any(re.search(r"[\\&\[]", block.text[node.start : node.end]) for node in names if node.name == old.text):
                return f"the old one is set with commands of {self.markup}, which would be lost"
        return super().why_not_a_name(old, new)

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
        escaped = "\\" if before.startswith("\\", len(before) - typed) else ""
        empty = Suggestion("ε", "The empty alternative.", typed=f"{escaped}epsilon")
        return Expected(typed, (Wanted.SYMBOL,), (empty,))
