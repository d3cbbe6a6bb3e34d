"""Takes names out of a file's declarations, or puts others in their place."""

from collections.abc import Iterator, Mapping

from grammar_core.base.edits import Edit, Span
from grammar_core.editing.lines import removal
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.source import Source


def undeclared(source: Source, names: set[str]) -> Iterator[Edit]:
    """Removes the names with their numbers and aliases. A tag or a declaration that has no name left goes too."""
    text = source.tree.text
    for base, block in source.tree.placed() if names else ():
        if block.node.kind is Kind.DECLARATION:
            runs: list[Span] = []
            for node in _doomed(block.node, names, source.grammar.aliases):
                start, end = base + node.start, base + node.end
                if runs and not text[runs[-1].end : start].strip(", \t\r\n"):
                    start = runs.pop().start
                runs.append(Span(start, end))
            yield from (removal(text, run) for run in runs)


def succeeded(source: Source, successors: Mapping[str, list[str]]) -> Iterator[Edit]:
    """Has all that is declared of each name be declared of its successors instead."""
    for base, block in source.tree.placed() if successors else ():
        for node in block.node.all(Kind.SYMBOL) if block.node.kind is Kind.DECLARATION else ():
            if node.name in successors:
                yield Edit(base + node.start, base + node.end, " ".join(successors[node.name]))


def _doomed(declaration: Node, names: set[str], aliases: Mapping[str, str]) -> list[Node]:
    doomed: list[Node] = []
    kept: list[Node] = []
    lone_tags = declaration.first(Kind.CODE) is not None  # in `%destructor`, a tag stands for symbols of its own
    for child in declaration.children:
        if child.kind is Kind.SYMBOL:
            (doomed if aliases.get(child.name, child.name) in names else kept).append(child)
        elif child.kind is Kind.NUMBER and doomed and (not kept or kept[-1].start < doomed[-1].start):
            doomed.append(child)
        elif child.kind is Kind.TAG and lone_tags:
            kept.append(child)
    if not doomed or not kept:
        return list(declaration.children) if doomed else []
    tags = [] if lone_tags else declaration.all(Kind.TAG)
    ends = [tag.start for tag in tags[1:]] + [declaration.end]
    idle = [tag for tag, end in zip(tags, ends, strict=False) if not any(tag.start < node.start < end for node in kept)]
    return sorted(doomed + idle, key=lambda node: node.start)
