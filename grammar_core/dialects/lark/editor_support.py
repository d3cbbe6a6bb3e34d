"""Lark, for an editor."""

import re

from grammar_core.base.edits import Span
from grammar_core.dialects.lark.blocks import DIRECTIVES, Import
from grammar_core.dialects.lark.bodies import is_terminal
from grammar_core.dialects.lark.modules import LIBRARY, library_text
from grammar_core.editing.editor_support import EditorSupport, Expected, Suggestion, Wanted, suggestions, typed_in
from grammar_core.syntax.names import Name
from grammar_core.syntax.nodes import Kind, Node, Placed

_SNIPPETS = (
    Suggestion("rule", "A rule with two alternatives.", "${1:name}: $2\n    | $3"),
    Suggestion("whitespace", "Skips white space.", "%import common.WS\n%ignore WS"),
)


class LarkEditorSupport(EditorSupport):
    help = DIRECTIVES
    name_pattern = r"_?[a-z][_a-z0-9]*|_?[A-Z][_A-Z0-9]*"

    def why_not_a_name(self, old: Name, new: str) -> str:
        if old.text == "start":
            return "Lark starts at the rule called `start`"
        if objection := super().why_not_a_name(old, new):
            return objection
        is_same_kind = new and is_terminal(old.text) == is_terminal(new)
        return "" if is_same_kind else "a terminal is in capitals, and a rule is not"

    def expected(self, offset: int, before: str) -> Expected:
        typed = typed_in(before)
        if re.fullmatch(r"%\w*", before):
            return Expected(len(before), words=suggestions(DIRECTIVES))
        if module := re.fullmatch(r"%import\s+(?:(\w+)\s*[.(][\w, ]*|\w*)", before):
            text = library_text(module[1]) if module[1] in LIBRARY else ""
            names = re.findall(r"^[?!]*([A-Za-z]\w*)\s*[:.]", text, re.M) if module[1] else LIBRARY
            return Expected(typed, words=(*map(Suggestion, names),))
        if typed == len(before):
            return Expected(typed, words=_SNIPPETS)
        return Expected(typed, (Wanted.DEFINITION if re.match(r"_?[A-Z]|%ignore", before) else Wanted.SYMBOL,))

    def _imports(self, file: str, name: str) -> list[tuple[int, Node, bool]]:
        return [
            (base, block.node, here.name == name)
            for base, block in self.source.tree.placed()
            if isinstance(block.meaning, Import) and block.meaning.module[-1] == file
            for theirs, here in block.meaning.names
            if theirs == name
        ]

    def is_borrowed(self, name: str) -> bool:
        imports = (block.meaning for block in self.source.tree.blocks if isinstance(block.meaning, Import))
        return any(theirs == name == here.name for statement in imports for theirs, here in statement.names)

    def imports_name(self, file: str, name: str) -> bool:
        return any(is_same for _, _, is_same in self._imports(file, name))

    def imported_as_other(self, file: str, name: str) -> list[Span]:
        statements = [(base, node) for base, node, is_same in self._imports(file, name) if not is_same]
        return [Placed(base, node.all(Kind.WORD)[-1]).span for base, node in statements]
