"""When a `%{`, a `*/` or the second `%%` is lost, what follows is misread. This reports the cause instead."""

import re

from grammar_core.base.edits import Span
from grammar_core.base.lines import line_end, line_start
from grammar_core.diagnostics.causes import MergeMarker, Unclosed
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic, problem_at
from grammar_core.dialects.yacc.blocks import YaccReaderState, YaccSection
from grammar_core.dialects.yacc.causes import YaccSlip
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.host_code import NOT_CODE
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Tree

_C = r"#\s*(?:include|define)\b|(?:static|void|int|char|extern|struct|typedef|const|bool|func)\b(?!\s*:)"


def without_echoes(tree: Tree, problems: list[Diagnostic]) -> list[Diagnostic]:
    """Returns `problems` itself, and not a copy, where no such cause is found."""
    errors = [found for found in problems if found.code == Code.SYNTAX_ERROR and found.severity is Severity.ERROR]
    if not errors:
        return problems
    first = min(errors, key=lambda problem: problem.place)
    if first.cause is MergeMarker.LEFT_OVER:
        return [problem for problem in problems if problem is first or problem.cause is not first.cause]
    line = Span(line_start(tree.text, first.place.start), line_end(tree.text, first.place.start))
    index = tree.index_at(first.place.start)
    if (opener := _runaway_comment(tree, index, first)) is not None:
        error = first._replace(cause=YaccSlip.RUNAWAY_COMMENT, place=Span(opener, opener + 2))
        return [error if problem is first else problem for problem in problems]
    if end := _stray_code_end(tree, index):
        return _merged(problems, line, end, YaccSlip.CODE_NOT_OPENED)
    if re.compile(_C).match(tree.text, line.start) and _is_after_the_rules(tree, index):
        return _merged(problems, line, len(tree.text), YaccSlip.CODE_TOO_EARLY)
    return problems


def _runaway_comment(tree: Tree, index: int, error: Diagnostic) -> int | None:
    """The offset of a comment in the broken block that lacks its end, and so holds the start of another."""
    base, text = tree.starts[index], tree.blocks[index].text
    end = len(text) if isinstance(error.cause, Unclosed) else error.place.start - base
    for found in re.finditer(NOT_CODE, text, re.S):
        if found.start() < end and found[0].startswith("/*") and "/*" in found[0].partition("\n")[2]:
            return base + found.start()
    return None


def _stray_code_end(tree: Tree, index: int) -> int | None:
    """The end of the block with the next `%}`, if that closes nothing."""
    closer = tree.text.find("\n%}", tree.starts[index]) + 1
    if not closer:
        return None
    last = tree.index_at(closer)
    kinds = {block.node.kind for block in tree.blocks[index : last + 1]}
    is_stray = closer - tree.starts[last] in (error.start for error in tree.blocks[last].node.all(Kind.ERROR))
    return tree.starts[last + 1] if is_stray and kinds <= {Kind.DECLARATION, Kind.TERMINATOR} else None


def _is_after_the_rules(tree: Tree, index: int) -> bool:
    state = tree.blocks[-1].state
    if not isinstance(state, YaccReaderState) or state.section is not YaccSection.RULES:
        return False
    return not any(block.rule and not block.problems for block in tree.blocks[index:])


def _merged(problems: list[Diagnostic], line: Span, end: int, cause: Cause) -> list[Diagnostic]:
    others = [problem for problem in problems if not line.start <= problem.place.start < end]
    return [*others, problem_at(*line, cause)]
