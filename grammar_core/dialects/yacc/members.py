"""The members of a `%union`."""

import re

from grammar_core.base.edits import Span
from grammar_core.syntax.host_code import without_strings
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Tree

_MEMBER = r"(?<!\w)(\w++)\s*+(?:\[[^\]]{0,99}\]\s*+)*+[;,]"


def union_members(tree: Tree) -> dict[str, Span]:
    found: dict[str, Span] = {}
    for base, block in tree.placed():
        if block.node.name == "%union" and (braces := block.node.first(Kind.CODE)):
            for member in re.finditer(_MEMBER, without_strings(block.text[braces.start : braces.end])):
                found.setdefault(member[1], Span(*(base + braces.start + at for at in member.span(1))))
    return found
