"""The page with its views in it, and their graphs drawn."""

from collections.abc import Iterator
from functools import cache
from itertools import islice

from gramlens.views.ambiguities import told_of
from gramlens.views.page import run_views
from gramlens.views.page.choices import Choices
from gramlens.views.page.grammar_views import CONFLICTS_AT_ONCE
from gramlens.views.page.graphs import MOST_NODES, address
from gramlens.views.page.graphviz import HOW_TO_GET_GRAPHVIZ, find_graphviz
from gramlens.views.page.rendering import GRAPH_MARK, Detail, shell, view_of
from gramlens.views.page.subject import NotThere, Subject
from gramlens.views.page.tabs import TABS
from grammar_core.base.budget import LimitExceeded, checkpoint
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.model.grammar import Numbering
from grammar_core.model.method import Method
from grammar_core.project.document import Document

_MOST_DRAWN = 100
"""Of the views of one kind, only so many get a graph: laying out thousands would take minutes."""
_MOST_STATES, _MOST_CONFLICT_PAGES = 10_000, 8
_MOST_STATES_OF_ANOTHER_METHOD = 100
_MANY_RULES, _MOST_DRAWN_IN_BRIEF, _MOST_STATES_IN_BRIEF = 300, 10, 200
_NOT_DRAWN = f'<p class="note">This graph is not drawn. {HOW_TO_GET_GRAPHVIZ}</p>'
_TOO_SLOW = '<p class="note">This graph is not drawn: Graphviz could not lay it out in time.</p>'


def is_large(document: Document) -> bool:
    """Whether its page is brief, unless the full one is asked for."""
    return len({rule.name for rule in document.grammar.rules}) > _MANY_RULES


def saved_page(document: Document, explainer: Explainer, full: bool = False) -> str:
    subject, views, drawn = Subject(document, explainer), {}, cache(_drawn)
    for where, detail in _Contents(subject, is_large(document) and not full).views():
        checkpoint()
        view = view_of(subject, where[1:], live=False, detail=detail)
        pieces = GRAPH_MARK.split(view.html)
        pieces[1::2] = [drawn(view.graphs[int(index)]) for index in pieces[1::2]]
        views[where[1:]] = "".join(pieces)
    return shell(document.base_name, views)


def _drawn(dot: str) -> str:
    draw = find_graphviz()
    return (draw(dot) or _TOO_SLOW) if draw else _NOT_DRAWN


class _Contents:
    """Which views a page holds, and how much of each."""

    def __init__(self, subject: Subject, is_brief: bool) -> None:
        self.subject, self.is_brief = subject, is_brief
        has_methods = 0 < len(subject.uses) <= MOST_NODES
        has_numberings = has_methods and len(_state_numbers(subject, MOST_NODES + 1)) <= MOST_NODES
        self.detail = Detail(extras=not is_brief, method_switch=has_methods, numbering_switch=has_numberings)

    def views(self) -> Iterator[tuple[str, Detail]]:
        subject = self.subject
        tabs = [tab.names[0] for tab in TABS if tab.in_report and tab.is_offered(subject)]
        yield from ((address(name), self.detail) for name in ("menu", *tabs))
        if subject.scanner:
            rules = subject.scanner.analysis.patterns.spec.rules
            yield from self._of_a_kind([address("pattern", at) for at, rule in enumerate(rules) if not rule.fragment])
        if subject.document.grammar.rules:
            yield from ((where, self.detail) for where in (*self._of_the_grammar(), *self._runs()))
            yield from self._of_a_kind([address("rule", name) for name in subject.uses])
            most = _MOST_STATES_IN_BRIEF if self.is_brief else _MOST_STATES
            yield from self._of_a_kind([address("state", number) for number in _state_numbers(subject, most)])
            yield from self._under_other_choices()

    def _of_a_kind(self, addresses: list[str]) -> Iterator[tuple[str, Detail]]:
        most = _MOST_DRAWN_IN_BRIEF if self.is_brief else _MOST_DRAWN
        yield from ((where, self.detail._replace(extras=True)) for where in addresses[:most])
        yield from ((where, self.detail._replace(graphs=False)) for where in addresses[most:])

    def _of_the_grammar(self) -> Iterator[str]:
        yield address("items")
        if not self.is_brief:
            yield from map(address, ("classes", "rounds", "terminals"))
        document = self.subject.document
        causes = told_of(document) if document.reporter.has_decisions else self.subject.explainer.groups
        count = min(len(causes), CONFLICTS_AT_ONCE * _MOST_CONFLICT_PAGES)
        yield from (address("conflicts", first) for first in range(CONFLICTS_AT_ONCE, count, CONFLICTS_AT_ONCE))
        if len(self.subject.uses) <= MOST_NODES:
            yield from (address("items", name) for name in self.subject.uses)

    def _runs(self) -> Iterator[str]:
        for texts in run_views.suggested_inputs(self.subject).values():
            for text in texts:
                yield address("outcome", "", text)
                yield from (address("part", name, 0, "", text) for name in run_views.saved_parts(self.subject, text))

    def _under_other_choices(self) -> Iterator[tuple[str, Detail]]:
        methods = ["", *Method] if self.detail.method_switch else []
        others = [other for other in Numbering if other != self.subject.own_numbering and self.detail.numbering_switch]
        for choices in (Choices(method, numbering) for method in methods for numbering in ["", *others]):
            if choices.query:
                yield from ((address(name) + choices.query, self.detail) for name in ("table", "automaton"))
                for number in _state_numbers(self.subject.choosing(choices), _MOST_STATES_OF_ANOTHER_METHOD):
                    yield address("state", number) + choices.query, self.detail._replace(graphs=False)


def _state_numbers(subject: Subject, most: int) -> list[int]:
    """The states with conflicts come first."""
    try:
        table = subject.verdict.table
    except (NotThere, LimitExceeded):
        return []
    return [table.numbers[state] for state in islice(dict.fromkeys([*table.conflicted, *subject.states]), most)]
