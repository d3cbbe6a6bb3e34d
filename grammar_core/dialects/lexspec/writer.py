"""Writes regular definitions."""

from itertools import count

from grammar_core.base.edits import Edit
from grammar_core.base.lines import line_start
from grammar_core.editing.lines import lines_after
from grammar_core.editing.writer import Writer


class LexspecWriter(Writer):
    def comment(self, text: str) -> str:
        return f"# {text}"

    def catch_all(self, condition: str) -> list[Edit]:
        tree, last = self.source.tree, self.source.token_sites[-1]
        taken = {site.node.name for site in self.source.token_sites}
        name = next(name for number in count(1) if (name := f"OTHER{number if number > 1 else ''}") not in taken)
        arrow = tree.starts[last.block] + last.node.children[1].start
        return [lines_after(tree, last.block, [f"{name:<{arrow - line_start(self.text, arrow) - 1}} = . | '\\n'"])]
