"""Regular definitions, for an editor."""

from grammar_core.editing.editor_support import EditorSupport, Expected, Suggestion, Wanted, typed_in
from grammar_core.syntax.names import Name

_SKIP = "Matches the token, and then drops it."


class LexspecEditorSupport(EditorSupport):
    def why_not_a_name(self, old: Name, new: str) -> str:
        if old.text.isupper() != new.isupper():
            return "a token's name is in capitals, and a helper's is not"
        return super().why_not_a_name(old, new)

    def expected(self, offset: int, before: str) -> Expected:
        typed = typed_in(before)
        if typed == len(before):
            return Expected(typed, words=(Suggestion("token", "A token.", "${1:NAME} = ${2:'text'}"),))
        if before[: len(before) - typed].rstrip().endswith(("->", "→")) and "=" in before:
            return Expected(typed, words=(Suggestion("skip", _SKIP),))
        return Expected(typed, (Wanted.DEFINITION,), (Suggestion("ε", "The empty string.", typed="epsilon"),))
