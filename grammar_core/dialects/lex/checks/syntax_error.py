"""flex also refuses a file that ends on its last rule's line. That stops no other check."""

from collections.abc import Iterator

from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic, problem_at
from grammar_core.dialects.lex.blocks import LexSection
from grammar_core.dialects.lex.causes import LexSlip
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    for last in file.source.tree.blocks[-1:]:
        is_open = last.node.kind in (Kind.TOKEN_RULE, Kind.CODE) and not last.text.endswith("%}")
        if last.state is LexSection.RULES and is_open and not last.problems:
            end = len(file.text.rstrip())
            yield problem_at(end - 1, end, LexSlip.NO_LINE_BREAK)


CHECK = SourceCheck(Code.SYNTAX_ERROR, check)
