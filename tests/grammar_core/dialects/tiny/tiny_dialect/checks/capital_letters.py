"""A name has a capital letter."""

from grammar_core.checks.source_check import SourceCheck
from grammar_core.syntax.diagnostics import error_at
from grammar_core.syntax.nodes import Kind, Placed


def run(file):
    for base, block in file.source.tree.placed():
        for node in block.node.walk():
            if node.kind is Kind.SYMBOL and not node.name.islower():
                yield error_at(Placed(base, node), CHECK.code, "Names are in small letters.")


CHECK = SourceCheck("capital-letters", run)
