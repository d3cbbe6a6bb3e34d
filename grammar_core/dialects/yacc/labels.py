"""Where a label stands: the `left` of `exp[left]`, and of `$left` and `@left` in actions."""

import re
from collections.abc import Callable, Iterable

from grammar_core.base.edits import Span
from grammar_core.dialects.yacc.rules import label_of
from grammar_core.editing.editor_support import ValueUse
from grammar_core.syntax.names import Name, Occurrence, OccurrenceRole
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Block, Tree


def occurrences_of_label(tree: Tree, name: Name, values: Callable[[Block], Iterable[ValueUse]]) -> list[Occurrence]:
    """A label holds in its alternative, or in the whole rule if it is the head's."""
    index = tree.index_at(name.offset)
    base, block = tree.starts[index], tree.blocks[index]
    rule = block.node
    if rule.kind is not Kind.RULE or "[" not in block.text:
        return []
    around = [node for node in rule.all(Kind.ALTERNATIVE) if node.start <= name.offset - base <= node.end]
    scope = around[0] if around and label_of(rule.children[0]) != name.text else rule
    found = []
    for label in scope.walk():
        if label.kind is Kind.LABEL and label.name == name.text:
            start = base + block.text.index(name.text, label.start)
            found.append(Occurrence(Span(start, start + len(name.text)), OccurrenceRole.DEFINITION))
    spelling = re.compile(rf"(?:{re.escape(name.text)}|\[{re.escape(name.text)}\])\Z")
    for use in values(block) if found else ():
        is_meant = scope.start <= use.span.start < scope.end and label_of(use.target) == name.text
        if is_meant and (spelled := spelling.search(block.text, *use.span)):
            found.append(Occurrence(Span(base + spelled.start(), base + spelled.end()), OccurrenceRole.VALUE))
    return found
