"""The diagnostics of ANTLR's checks, placed on a node of a block."""

from grammar_core.diagnostics.diagnostic import Cause, Diagnostic
from grammar_core.model.codes import Severity
from grammar_core.syntax.diagnostics import error_at
from grammar_core.syntax.nodes import Node, Placed


def error(kind: str, base: int, node: Node, cause: Cause) -> Diagnostic:
    return error_at(Placed(base, node), kind, cause)


def warning(kind: str, base: int, node: Node, cause: Cause) -> Diagnostic:
    return error(kind, base, node, cause)._replace(severity=Severity.WARNING)


def part_of(node: Node, start: int, end: int) -> Node:
    """Some characters of a node that has no children."""
    return Node(node.kind, node.start + start, node.start + end, node.name[start:end])
