"""The rules that a `/*` with no end hides from ANTLR. Their uses are no mistakes of their own."""

import re
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.wording import listed
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.causes import AntlrSlip
from grammar_core.dialects.antlr.tokens import NAME, is_token_name
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Tree

_HEAD = re.compile(rf"(?:^|;|/\*)[ \t]*+(?:fragment\s++)?({NAME})(?:\s*+(?:returns|locals)?\s*+\[.*?\])*+\s*+:", re.M)


class OpenComment(NamedTuple):
    span: Span
    """The place of the `/*`."""
    names: frozenset[str]


def open_comment_of(tree: Tree) -> OpenComment | None:
    for base, block in tree.placed():
        for problem in block.problems:
            if problem.cause is AntlrSlip.OPEN_COMMENT:
                span = Span(base + problem.place.start, base + problem.place.end)
                return OpenComment(span, frozenset(_HEAD.findall(tree.text, span.start)))
    return None


def with_comment_as_error(span: Span, lost: frozenset[str], tree: Tree, problems: list[Diagnostic]) -> list[Diagnostic]:
    """The comment is an error if the grammar cannot do without a hidden rule. ANTLR makes up a token that it lacks."""
    needed = dict.fromkeys(
        name
        for block in tree.blocks
        for name in block.uses
        if name in lost and (block.node.kind is Kind.TOKEN_RULE or not is_token_name(name))
    )
    if not needed:
        return problems
    message = f"{AntlrSlip.OPEN_COMMENT.message}\nThe rules before it need {listed(list(needed))}."
    error = Diagnostic(Code.SYNTAX_ERROR, Severity.ERROR, AntlrSlip.OPEN_COMMENT, span, wording=message)
    return [error if problem.place == span else problem for problem in problems]
