"""Where the labels of an ANTLR rule stand: the `x` of `x=ID` and of `$x`, and each `# Name`."""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.dialects.antlr.blocks import Body, bodies_of, titles_of
from grammar_core.syntax.names import Name, Occurrence, OccurrenceRole
from grammar_core.syntax.nodes import Kind, Placed
from grammar_core.syntax.tree import Tree

_HANDLERS = ("catch", "finally")
_PROPERTIES_THAT_WIN = ("text", "ctx", "parser")
"""After a `$`, these names mean the rule's own properties, even where a label has the same name."""
_CONTEXT = r"(?:\$ctx|\b_?localctx)(?:\.|->)"


def occurrences_of_title(tree: Tree, name: Name) -> Iterator[Occurrence]:
    for base, block, _ in bodies_of(tree):
        for title in titles_of(block.node) if name.text in block.text else ():
            if title.name == name.text:
                yield Occurrence(Placed(base, title.children[-1]).span, OccurrenceRole.DEFINITION)


def occurrences_of_label(tree: Tree, name: Name) -> list[Occurrence]:
    """A label's scope is its rule. In a rule with `# Name`s, the scope is the alternatives that share a `# Name`."""
    index = tree.index_at(name.offset)
    while index > 0 and _is_handler(tree, index):
        index -= 1
    base, block = tree.starts[index], tree.blocks[index]
    if not isinstance(block.meaning, Body):
        return []
    labels = [label.name for label in block.meaning.labels if label.name.name == name.text]
    found = [Occurrence(Placed(base, label).span, OccurrenceRole.DEFINITION) for label in labels]
    found += _in_code(tree, index, name.text)
    titled = [
        (Placed(base, alternative).span, title.name)
        for alternative in block.node.all(Kind.ALTERNATIVE)
        if (title := alternative.first(Kind.TITLE))
    ]

    def context_at(offset: int) -> str:
        return next((title for span, title in titled if span.start <= offset <= span.end), "")

    declaring = {context_at(base + label.start) for label in labels}
    if any(context_at(occurrence.span.start) not in declaring for occurrence in found):
        return found  # code such as `@after` joins the labels of all alternatives
    return [occurrence for occurrence in found if context_at(occurrence.span.start) == context_at(name.offset)]


def _is_handler(tree: Tree, index: int) -> bool:
    node = tree.blocks[index].node
    return node.kind is Kind.DECLARATION and node.name in _HANDLERS


def _in_code(tree: Tree, rule: int, word: str) -> Iterator[Occurrence]:
    """ANTLR replaces a `$name` in the code's strings and comments too."""
    before = _CONTEXT if word in _PROPERTIES_THAT_WIN else rf"{_CONTEXT}|\$"
    reference = re.compile(rf"\\.|(?:{before})({re.escape(word)})\b(?!::|(?<=\.{re.escape(word)})\()")
    last = rule
    while last + 1 < len(tree.blocks) and _is_handler(tree, last + 1):
        last += 1
    for base, block in zip(tree.starts[rule : last + 1], tree.blocks[rule : last + 1], strict=True):
        for code in (node for node in block.node.walk() if node.kind in (Kind.CODE, Kind.TAG)):
            for found in reference.finditer(block.text, code.start, code.end):
                if found[1]:
                    yield Occurrence(Span(base + found.start(1), base + found.end(1)), OccurrenceRole.VALUE)
