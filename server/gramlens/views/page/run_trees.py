"""The trees of a run, as diagrams and as outlines. Each node is a link to its text and to its rule."""

from collections import deque
from dataclasses import dataclass, field
from itertools import islice

from gramlens.views.graph import DotGraph
from gramlens.views.page.subject import NotThere, Subject
from grammar_core.base.edits import Span
from grammar_core.base.lazy import lazy
from grammar_core.base.lines import Encoding, Lines
from grammar_core.model.sites import InLexer
from grammar_core.parsing.outcome import Outcome
from grammar_core.parsing.trees import ParseTree
from grammar_core.project.running import rule_places

_MOST_DRAWN, _MOST_DRAWN_UNASKED, _DEEPEST_UNASKED = 400, 80, 10
_WIDEST_UNASKED = 90
"""The width is in characters, with the leaves side by side."""
_MOST_ROWS, _MOST_SIBLINGS, _DEEPEST, _LONGEST_CHAIN, _LONGEST_TEXT = 400, 100, 24, 40, 40


@dataclass
class Outline:
    """The children of one node, or a stretch of them."""

    path: tuple[int, ...]
    """The way from the roots to that node, as the index of each node among its siblings."""
    parent: ParseTree | None
    rows: "list[Row]" = field(default_factory=list)
    following: int | None = None
    """The first child that is not among the rows."""
    end: int | None = None
    """Where the stretch ends, if the children from there on are shown elsewhere."""
    skipped: int = 0
    """How many children before the rows are left out, so that an error is among the rows."""


@dataclass
class Row:
    chain: list[ParseTree]
    """Each node is the only child of the one before."""
    children: Outline | None


class RunTrees:
    def __init__(self, subject: Subject, text: str, run: Outcome | None = None) -> None:
        self.subject, self.text = subject, text
        self._last = _last_node(run.trees[-1]) if run and run.trees and not run.accepted else None
        self._is_repaired = bool(run and run.verdict and not run.accepted)

    def is_empty(self, node: ParseTree) -> bool:
        """A rule in which the parser gave up has no children either, but it has not matched ε."""
        return node.children == [] and node is not self._last

    @lazy
    def lines(self) -> Lines:
        return Lines(self.text)

    @lazy
    def _definitions(self) -> dict[str, Span]:
        """The places of rules, and of the tokens that this file's own scanner defines by name."""
        document = self.subject.document
        labels = [rule.label for rule in document.grammar.lexer.rules] if document.grammar.lexer else []
        tokens = {label: document.source.locate(InLexer(index)) for index, label in enumerate(labels)}
        named = {label: span for label, span in tokens.items() if document.text.startswith(label, span.start)}
        return named | rule_places(document)

    def place(self, span: Span) -> str:
        return corners(self.lines, span)

    def link(self, node: ParseTree, parent: ParseTree | None) -> str:
        """A token with no rule of its own leads to its parent's."""
        rule = self._definition(node) or (parent and self._definition(parent))
        in_grammar = corners(self.subject.document.lines, rule) if rule else ""
        return f"#node/{self.place(Span(node.start, node.end))}/{in_grammar}"

    def _definition(self, node: ParseTree) -> Span | None:
        """The alternative that made the node, if its rule has several. Else the rule's name."""
        document = self.subject.document
        rules = (document.grammar.rules[index] for index in self.subject.indexes.get(node.symbol, ()))
        if node.alternative and sum(len(rule.alternatives) for rule in rules) > 1:
            return document.source.locate(node.alternative)
        return self._definitions.get(node.symbol)

    def label(self, node: ParseTree) -> str:
        """A token's text, unless its name says it."""
        if self._is_repaired and node.children is None and node.start == node.end:
            return "(missing)"
        return "" if node.text in (node.symbol, node.symbol.strip("'\"")) else _shortened(node.text)

    def excerpt(self, node: ParseTree) -> str:
        return _shortened(self.text[node.start : min(node.end, node.start + _LONGEST_TEXT + 1)])

    def can_draw(self, roots: list[ParseTree]) -> bool:
        return 0 < len(_first_nodes(roots, _MOST_DRAWN + 1)) <= _MOST_DRAWN

    def is_drawn(self, roots: list[ParseTree]) -> bool:
        """Unless the reader has chosen, a tree is a diagram if that can be read in a narrow panel."""
        if self.subject.choices.tree:
            return self.subject.choices.tree == "diagram" and self.can_draw(roots)
        nodes = _first_nodes(roots, _MOST_DRAWN_UNASKED + 1)
        width = sum(max(len(node.symbol), len(self.label(node))) + 4 for node in nodes if not node.children)
        if not 0 < len(nodes) <= _MOST_DRAWN_UNASKED or width > _WIDEST_UNASKED:
            return False
        return all(depth <= _DEEPEST_UNASKED for root in roots for depth, _ in root.walk())

    def graph(self, roots: list[ParseTree]) -> DotGraph:
        """Each node and edge has the class `step-N`, for the step that adds it."""
        graph, nodes = DotGraph("TB", "none"), _first_nodes(roots, _MOST_DRAWN)
        numbers = {id(node): number for number, node in enumerate(nodes)}
        parents = {id(child): node for node in nodes for child in node.children or ()}
        for number, node in enumerate(nodes):
            link = self.link(node, parents.get(id(node)))
            kind, label = "token" if node.children is None else "rule", filter(None, (node.symbol, self.label(node)))
            graph.node(number, *label, class_=f"step-{node.step} {kind}", href=link, tooltip=node.symbol)
            for child in node.children or ():
                graph.edge(number, numbers[id(child)], arrowhead="none", class_=f"step-{max(node.step, child.step)}")
            if self.is_empty(node):
                graph.node(f"{number}e", "ε", class_=f"step-{node.step}")
                graph.edge(number, f"{number}e", arrowhead="none", class_=f"step-{node.step}")
        return graph

    def outline(
        self,
        roots: list[ParseTree],
        path: tuple[int, ...] = (),
        first: int = 0,
        stop: int | None = None,
        end: int | None = None,
    ) -> Outline:
        """Expands the trees level by level while there is room, and in any case down to the offset `stop`."""
        if stop is not None and roots:
            stop = min(stop, roots[-1].end)  # what was parsed may end well before the error
        siblings, parent = roots, None
        for place in path:
            if place >= len(siblings):
                raise NotThere("The run has no such part.")
            parent = _chain(siblings[place])[-1]
            siblings = parent.children or []
        whole, room = Outline(path, parent, following=first, end=end), _MOST_ROWS
        pending = deque([(whole, siblings[:end], first)])
        while pending:
            outline, nodes, start = pending.popleft()
            has_stop = stop is not None and bool(nodes) and nodes[0].start <= stop <= nodes[-1].end
            if (room <= 0 and not has_stop) or len(outline.path) - len(path) >= _DEEPEST:
                continue
            if stop is not None and has_stop:
                last = sum(1 for node in nodes if node.start <= stop) - 1
                start = outline.skipped = max(last, 0) // _MOST_SIBLINGS * _MOST_SIBLINGS
            for place, node in enumerate(nodes[start : start + _MOST_SIBLINGS], start):
                chain = _chain(node)
                children = Outline((*outline.path, place), chain[-1], following=0) if chain[-1].children else None
                outline.rows.append(Row(chain, children))
                if children:
                    pending.append((children, chain[-1].children or [], 0))
            room -= len(outline.rows)
            outline.following = start + _MOST_SIBLINGS if len(nodes) > start + _MOST_SIBLINGS else None
        return whole


def corners(lines: Lines, span: Span) -> str:
    """Line, column, end line and end column, as an editor and a browser count them."""
    return ",".join(str(number) for offset in span for number in lines.position(offset, Encoding.UTF16))


def _shortened(text: str) -> str:
    text = text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"
    return " ".join(text.split()) or text.replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t")


def _first_nodes(roots: list[ParseTree], most: int) -> list[ParseTree]:
    return list(islice((node for root in roots for _, node in root.walk()), most))


def _last_node(node: ParseTree) -> ParseTree:
    while node.children:
        node = node.children[-1]
    return node


def _chain(node: ParseTree) -> list[ParseTree]:
    chain = [node]
    while (children := chain[-1].children) and len(children) == 1 and len(chain) < _LONGEST_CHAIN:
        chain.append(children[0])
    return chain
