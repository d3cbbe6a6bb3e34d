"""The parts of a file: its symbols, who calls whom, what can be folded, and what a selection grows to."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.model.sites import Declared, Declares
from grammar_core.navigation.names import name_of
from grammar_core.project.document import Document
from grammar_core.syntax.cursor import nodes_at
from grammar_core.syntax.nodes import Kind, Node, Placed
from grammar_core.syntax.source import Source


class SymbolKind(Enum):
    RULE = auto()
    TOKEN = auto()
    DEFINITION = auto()
    CONDITION = auto()


class Entry(NamedTuple):
    name: str
    kind: SymbolKind
    span: Span
    name_span: Span
    detail: str = ""


def entries(document: Document) -> list[Entry]:
    source, grammar = document.source, document.grammar
    fragments = {rule.name for rule in grammar.lexer.rules if rule.fragment} if grammar.lexer else set()
    found = []
    for base, rule in _rules(source):
        if head := rule.first(Kind.HEAD, Kind.PATTERN):
            of_pattern = SymbolKind.DEFINITION if head.name in fragments else SymbolKind.TOKEN
            kind = SymbolKind.RULE if rule.kind is Kind.RULE else of_pattern
            spans = Placed(base, rule).span, Placed(base, head).name_span
            found.append(Entry(" ".join(head.name.split()) or "…", kind, *spans, source.types.get(head.name, "")))
    declared = [(Declared(Declares.SYMBOL, token.name), SymbolKind.TOKEN) for token in grammar.tokens if token.declared]
    conditions = grammar.lexer.conditions[1:] if grammar.lexer else ()
    declared += [(Declared(Declares.CONDITION, condition.name), SymbolKind.CONDITION) for condition in conditions]
    for site, kind in declared:
        if (placed := source.node(site)) and placed.node.kind in (Kind.SYMBOL, Kind.CONDITION):
            found.append(Entry(site.name, kind, placed.span, placed.span, source.types.get(site.name, "")))
    return sorted(found, key=lambda entry: entry.span)


def _rules(source: Source) -> Iterator[tuple[int, Node]]:
    for base, block in source.tree.placed():
        if block.node.kind in (Kind.RULE, Kind.TOKEN_RULE):
            yield base, block.node


def calls_from(source: Source, name: str) -> dict[str, list[Span]]:
    calls: dict[str, list[Span]] = {}
    for base, rule in _rules(source):
        for node in rule.walk() if rule.name == name else ():
            if node.kind is Kind.SYMBOL:
                callee = source.grammar.aliases.get(node.name, name_of(node))
                calls.setdefault(callee, []).append(Placed(base, node).name_span)
    return calls


def folds(source: Source) -> Iterator[tuple[Span, bool]]:
    """The spans that can be folded, each with whether it is a comment. The caller drops those on a single line."""
    scopes: list[int] = []
    for base, block in source.tree.placed():
        node = block.node
        if node.kind is Kind.SCOPE and scopes and node.name != "{":
            yield Span(scopes.pop(), base + node.end if node.name == "}" else base), False
        if node.kind is Kind.SCOPE and node.name != "}":
            scopes.append(base + node.start)
        yield from ((Placed(base, comment).span, True) for comment in block.comments)
        if node.kind is not Kind.COMMENT:
            yield Placed(base, node).span, False
            for alternative in node.all(Kind.ALTERNATIVE):
                yield from ((Placed(base, code).span, False) for code in alternative.all(Kind.ACTION, Kind.MID_RULE))
    yield from ((Span(start, len(source.tree.text)), False) for start in scopes[-1:])


def selections(source: Source, offset: int) -> list[Span]:
    """The spans around an offset, from the whole text inwards."""
    around = nodes_at(source, offset)
    spans = [Span(0, len(source.tree.text)), *(placed.span for placed in around)]
    if around:
        spans.append(around[-1].name_span)
    return [span for span in dict.fromkeys(spans) if span.start <= offset <= span.end]
