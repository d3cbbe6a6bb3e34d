"""Lark compiles a regular expression only if the parser needs it, so a wrong one in an unused terminal gets a note."""

from collections.abc import Iterator

from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lark.bodies import is_literal
from grammar_core.dialects.lark.literals import NEEDS_REGEX_MODULE, atom_of, fault_in_use
from grammar_core.model.codes import Code, Severity
from grammar_core.model.lexspec import names_in_use
from grammar_core.syntax.diagnostics import doubt
from grammar_core.syntax.nodes import Kind, Node, Placed


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    for base, block in file.source.tree.placed():
        for node in block.node.walk() if not block.problems and ("/" in block.text or ".." in block.text) else ():
            if node.kind not in (Kind.LITERAL, Kind.SYMBOL) or not is_literal(node.name):
                continue
            span = Placed(base, node).span
            if fault := fault_in_use(node.name):
                severity = Severity.ERROR if _is_compiled(file, block.node) else Severity.INFORMATION
                yield Diagnostic(Code.SYNTAX_ERROR, severity, fault, span)
            elif atom_of(node.name) == NEEDS_REGEX_MODULE:
                yield doubt("Python's `re` cannot read this, so Lark refuses it unless it is given `regex=True`.", span)


def _is_compiled(file: CheckedFile, definition: Node) -> bool:
    """Whether Lark compiles a pattern. It compiles those that are needed, and all with a `|`, to sort by length.

    A file without rules is there to be imported, so any of its patterns may be needed.
    """
    spec = file.grammar.lexer
    if definition.kind is not Kind.TOKEN_RULE or not spec or not file.grammar.rules:
        return True
    needed = names_in_use(spec).union(rule.name for rule in spec.rules if not rule.fragment)
    return definition.name in needed or any(node.kind is Kind.BAR for node in definition.walk())


CHECK = SourceCheck(Code.SYNTAX_ERROR, check)
