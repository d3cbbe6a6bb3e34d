"""What keeps ANTLR from turning a rule's direct left recursion into a loop, wherever in the rule that is."""

import re
from itertools import pairwise

from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Block

BRACKET_OPTIONS = re.compile(r"\(\s*options\s*\{")


def obstacle_in_rule(block: Block) -> tuple[Node, str] | None:
    """The obstacle's place, and what a message calls it."""
    head = block.node.children[0].children
    for before, node in pairwise(head):
        if before.kind is Kind.NAME and node.kind is Kind.CODE and node.name == "[":
            return node, "arguments"
        if node.name == "throws":
            return node, "`throws`"
    for node in block.node.walk() if "options" in block.text else ():
        if node.kind is Kind.OPERATOR and BRACKET_OPTIONS.match(block.text, node.start, node.end):
            return node, "options in a bracket"
    return None
