"""Which lines of an action or a group can move sideways without a change in what they mean."""

import re

from grammar_core.base.edits import Span
from grammar_core.syntax.host_code import LINE_COMMENT
from grammar_core.syntax.nodes import Kind, Node

_MARGIN = re.compile(r"(?<=[\r\n])[ \t]*+(?=[^\r\n])")
_HOST_TOKEN = re.compile(
    rf"""(?P<comment>{LINE_COMMENT}|/\*.*?\*/)
    | (?P<unknown><<<|<<[-~]?["']?[A-Z_]+["']?[;,)]*[\r\n]|\br\#+"|\bq["{{]|@"|\[=*\[[\r\n])
    | (?P<string>R"(?P<tag>[^(\s"]*)\(.*?\)(?P=tag)"|\"\"\".*?\"\"\"|'''.*?'''|`[^`]*+`
      |"(?:[^"\\]|\\.)*+"|'(?:[^'\\\r\n]|\\.)*+'|\\[ \t]*+(?:\r\n?|\n)[ \t]*+.)
    | (?P<unclosed>["'`])""",
    re.S | re.X,
)
_CODE = (Kind.ACTION, Kind.MID_RULE, Kind.CODE)


def movable_margins(text: str, base: int, element: Node, indentation_matters: bool) -> list[Span]:
    """The margins of an element's later lines, except those that belong to a string or may have a meaning."""
    fixed: list[Span] = []
    for node in element.walk():
        if not node.children:
            span = Span(base + node.start, base + node.end)
            fixed += _fixed_in_code(text, span, indentation_matters) if node.kind in _CODE else [span]
    margins, pending = [], sorted(fixed, reverse=True)
    for found in _MARGIN.finditer(text, base + element.start, base + element.end):
        while pending and pending[-1].end <= found.start():
            pending.pop()
        is_fixed = bool(pending) and pending[-1].start < found.start()
        is_directive = text.startswith("#", found.start())
        if not is_fixed and not is_directive:
            margins.append(Span(*found.span()))
    return margins


def _fixed_in_code(text: str, code: Span, indentation_matters: bool) -> list[Span]:
    """The code's strings and continued lines, or all the code if its language leaves a doubt about where they are."""
    tokens = list(_HOST_TOKEN.finditer(text, *code))
    if any(token["unknown"] or token["unclosed"] for token in tokens):
        return [code]
    if indentation_matters and not _is_like_c(text[code.start : code.end]):
        return [code]
    return [Span(*token.span()) for token in tokens if token["string"] or token[0].startswith("//")]


def _is_like_c(code: str) -> bool:
    return bool(re.search(r";\s*[\r\n}]", code)) and not re.search(r":[ \t]*[\r\n]|\bself\.", code)
