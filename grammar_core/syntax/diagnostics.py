"""The usual ways to make diagnostics from a tree."""

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic, shifted
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import Kind, Placed
from grammar_core.syntax.tree import Tree


def error_at(placed: Placed, kind: str, cause: Cause) -> Diagnostic:
    return Diagnostic(kind, Severity.ERROR, cause, placed.name_span, subject=placed.node.name)


def doubt(message: str, span: Span) -> Diagnostic:
    return Diagnostic(Code.DOUBTFUL_NOTATION, Severity.INFORMATION, message, span)


def problems_of(tree: Tree, traits: frozenset[str] = frozenset()) -> list[Diagnostic]:
    """The problems that the blocks hold, placed in the text."""
    return [
        shifted(problem, start)
        for start, block in tree.placed()
        if block.problems
        for problem in block.problems
        if not problem.only_if or problem.only_if in traits
    ]


def redefinitions(tree: Tree, blocks: list[int]) -> list[Diagnostic]:
    """For each of `blocks` whose rule has the name of an earlier one."""
    firsts: dict[str, Span] = {}
    found = []
    for index in blocks:
        node = tree.blocks[index].node
        span = Placed(tree.starts[index], node.first(Kind.HEAD) or node).name_span
        if (first := firsts.setdefault(node.name, span)) != span:
            message = f"{code(node.name)} is already defined."
            found.append(Diagnostic(Code.BAD_DECLARATION, Severity.ERROR, message, span, ((first, "The first one"),)))
    return found
