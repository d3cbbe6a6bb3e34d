"""Writes Lark rules."""

from collections.abc import Iterator

from grammar_core.base.edits import Edit
from grammar_core.base.wording import code
from grammar_core.dialects.lark.bodies import is_terminal
from grammar_core.editing.lines import lines_after
from grammar_core.editing.terms import Bracket, DraftAlternative, Refused
from grammar_core.editing.writer import Writer, numbered


class LarkWriter(Writer):
    has_repetition = True
    title_marker = "->"

    def spell_bracket(self, bracket: Bracket, inner: str) -> str:
        if bracket.most is None or bracket.most < 2:
            return super().spell_bracket(bracket, inner)
        return f"({inner}) ~ {bracket.least}..{bracket.most}"

    def names_after(self, base: str, role: str) -> Iterator[str]:
        """With `_` in front, the new rule leaves no node in the tree."""
        return numbered(f"_{base.lstrip('_')}_{role}")

    def comment(self, text: str) -> str:
        return f"// {text}"

    def check_movable(self, name: str, alternative: DraftAlternative) -> None:
        if alternative.title:
            raise Refused(f"the alias {code(alternative.title)} names a node of the tree, which would change")

    def check_copyable(self, name: str, alternative: DraftAlternative) -> None:
        """Each copy keeps the alias."""

    def declare_token(self, name: str) -> list[Edit]:
        if not is_terminal(name):
            raise Refused("a name in small letters is a rule")
        own = self.source.rule_blocks[: self.source.own_rule_count]
        last = own[-1] if own else len(self.source.tree.blocks) - 1
        return [lines_after(self.source.tree, last, [f"%declare {name}"])]
