"""Something to tell the author at a place in the text, and the usual ways to make one."""

from typing import NamedTuple

from grammar_core.base.edits import Edit, Span
from grammar_core.base.lines import line_end
from grammar_core.base.wording import code
from grammar_core.diagnostics.codes import Code, Severity
from grammar_core.diagnostics.diagnostic import FindingGroup
from grammar_core.model.sites import ConflictId
from grammar_core.syntax.nodes import Kind, Placed
from grammar_core.syntax.tree import Problem, Tree


class TextDiagnostic(NamedTuple):
    """Something to tell the author, at a place in the text."""

    code: str
    severity: Severity
    message: str
    span: Span
    related: tuple[tuple[Span, str], ...] = ()
    subject: str = ""
    detail: str = ""
    pair: ConflictId | None = None
    group: FindingGroup | None = None
    refused_by: str = ""
    """The tool that would refuse the file, where this is no error because the file may be for another."""
    fault: str = ""
    """The message without its remark on what is not checked, if it has one."""

    def moved(self, edit: Edit) -> "TextDiagnostic | None":
        """In the text after an edit; None if the edit took away all that it underlined."""
        span = edit.move(self.span)
        related = tuple((moved, note) for other, note in self.related if (moved := edit.move(other)))
        return span and self._replace(span=span, related=related)


def error_at(placed: Placed, kind: str, message: str) -> TextDiagnostic:
    return TextDiagnostic(kind, Severity.ERROR, message, placed.name_span, subject=placed.node.name)


def doubt(message: str, span: Span) -> TextDiagnostic:
    return TextDiagnostic(Code.DOUBTFUL_NOTATION, Severity.INFORMATION, message, span)


def problems_of(tree: Tree, traits: frozenset[str] = frozenset()) -> list[TextDiagnostic]:
    """The problems that the blocks hold, placed in the text."""
    return [
        placed_problem(start, problem)
        for start, block in tree.placed()
        if block.problems
        for problem in block.problems
        if not problem.only_if or problem.only_if in traits
    ]


def redefinitions(tree: Tree, blocks: list[int]) -> list[TextDiagnostic]:
    """For each of `blocks` whose rule has the name of an earlier one."""
    firsts: dict[str, Span] = {}
    found = []
    for index in blocks:
        node = tree.blocks[index].node
        span = Placed(tree.starts[index], node.first(Kind.HEAD) or node).name_span
        if (first := firsts.setdefault(node.name, span)) != span:
            message = f"{code(node.name)} is already defined."
            found.append(
                TextDiagnostic(Code.BAD_DECLARATION, Severity.ERROR, message, span, ((first, "The first one"),))
            )
    return found


def other_tool_note(text: str, message: str) -> TextDiagnostic:
    return TextDiagnostic(Code.OTHER_TOOL, Severity.INFORMATION, message, Span(0, line_end(text, 0)))


def placed_problem(base: int, problem: Problem) -> TextDiagnostic:
    return TextDiagnostic(
        problem.code, problem.severity, problem.message, Span(base + problem.start, base + problem.end)
    )
