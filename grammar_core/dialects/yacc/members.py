"""The members of a `%union`."""

import re

from grammar_core.base.derived import derived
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


@derived
def member_type(tree: Tree, tag: str) -> str | None:
    """The type of a member that has a plain declaration to itself, such as `struct node *tree;`."""
    if (member := union_members(tree).get(tag)) is None:
        return None
    before = without_strings(tree.text[tree.starts[tree.index_at(member.start)] : member.start])
    declaration = re.split(r"[;{}]", before)[-1].strip()
    is_plain = re.fullmatch(r"[\w:\s*]+(?:<[\w:\s*,<>]+>[\w:\s*]*)?", declaration) and re.search(r"\w", declaration)
    is_outermost = before.count("{") - before.count("}") == 1
    is_alone = tree.text[member.end : member.end + 99].lstrip().startswith(";")
    return " ".join(declaration.split()) if is_plain and is_outermost and is_alone else None
